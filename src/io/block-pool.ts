// Reusable scratch memory, in sizes that are powers of two. A block must never reach a caller who could keep it.

import { Buffer } from 'node:buffer';

const SMALLEST_BITS = 8;
const LARGEST_BITS = 18;
const IDLE_BYTES_PER_SIZE = 2 * 1024 * 1024;

export const LARGEST_BLOCK = 1 << LARGEST_BITS;

const idle: Buffer[][] = Array.from({ length: LARGEST_BITS + 1 }, () => []);

/** A block of at least `size` bytes, or the largest there is. Its content is arbitrary. */
export function borrowBlock(size: number): Buffer {
  const bits = Math.max(SMALLEST_BITS, 32 - Math.clz32(Math.min(size, LARGEST_BLOCK) - 1));
  return idle[bits]?.pop() ?? Buffer.allocUnsafeSlow(1 << bits);
}

export function returnBlock(block: Buffer): void {
  const blocks = idle[31 - Math.clz32(block.length)];
  if (blocks && blocks.length * block.length < IDLE_BYTES_PER_SIZE) blocks.push(block);
}
