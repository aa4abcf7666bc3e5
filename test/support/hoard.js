import assert from 'node:assert/strict';
import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';

/** Opens files until no descriptor is left, and gives the function that closes them. Fails unless the limit is low. */
export function useUpDescriptors() {
  const hoard = [];
  assert.throws(
    () => {
      while (hoard.length < 1000) hoard.push(openSync(devNull));
    },
    { code: 'EMFILE' },
  );
  return () => {
    for (const fd of hoard) closeSync(fd);
  };
}
