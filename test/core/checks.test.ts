import { expect, test } from 'vitest';
import { describe } from '../../src/core/checks.js';

test('describe reads no further into a list than it shows', () => {
  const items = Object.defineProperty([1, 2, 3, 4, 5, 6], 5, { get: () => expect.unreachable() });
  expect(describe(items)).toBe('[ 1, 2, 3, 4, ... 2 more items ]');
});

test.for([
  ['socks5://ann:hunter2@proxy:1080', "'socks5://***@proxy:1080'"],
  ['ann:hun@ter2@proxy', "'***@proxy'"],
  ['ann@host:80', "'ann@host:80'"],
])('describe shows %s as %s', ([text, shown]) => {
  expect(describe(text)).toBe(shown);
});
