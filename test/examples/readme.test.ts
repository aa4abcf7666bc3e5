import { expect, test } from 'vitest';
import { start } from '../support/processes.js';
import { readmeExample } from '../support/readme.js';

test("the README's example runs as printed", async () => {
  const result = await start(process.execPath, ['--input-type=module', '--eval', readmeExample.code]).finished;
  expect(readmeExample.output).not.toBe('');
  expect(result).toEqual({ code: 0, stdout: readmeExample.output, stderr: '' });
});
