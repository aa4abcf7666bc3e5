import { PassThrough } from 'node:stream';
import { QIODevice } from 'qtnet';
import { expect, test } from 'vitest';
import { passes } from '../support/events.js';
import { own } from '../support/scope.js';

function flooded(limit: number) {
  const readable = new PassThrough();
  const device = own(QIODevice.fromDuplex({ readable, writable: new PassThrough() }));
  device.setReadBufferSize(limit);
  for (let count = 0; count < 100; count++) readable.write(Buffer.alloc(1000, count));
  readable.end();
  return device;
}

test('a device over a stream stops at its read limit, and loses nothing', async () => {
  const device = flooded(3000);
  await passes();
  expect([device.readBufferSize(), device.bytesAvailable()]).toEqual([3000, 3000]);
  const chunks = [];
  for await (const chunk of device) chunks.push(chunk);
  expect(Buffer.concat(chunks).filter((_, at) => at % 1000 === 0)).toEqual(Buffer.from([...Array(100).keys()]));
});

test('it goes on when the limit is lifted, or a promise needs more', async () => {
  const device = flooded(3000);
  expect((await device.readExactly(50_000)).length).toBe(50_000);
  device.setReadBufferSize(0);
  await passes();
  expect(device.bytesAvailable()).toBe(50_000);
});
