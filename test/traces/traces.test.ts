import { expect, test } from 'vitest';
import { replay } from './replay.js';
import { shippedTraces } from './trace.js';

test.for(shippedTraces())('does as Qt did: $name', async (trace) => {
  expect((await replay(trace)).steps).toEqual(trace.steps);
});
