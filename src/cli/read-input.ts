import { readFile } from 'node:fs/promises';
import { messageOf } from '../rpc/errors.js';
import type { Terminal } from './terminal.js';

/** The bytes of a file, or of standard input for `-`. */
export async function readInput(path: string, terminal: Terminal): Promise<Buffer> {
  try {
    return await (path === '-' ? terminal.streams.read() : readFile(path));
  } catch (error) {
    throw new Error(`Cannot read ${path === '-' ? 'the input' : path}: ${messageOf(error)}`, { cause: error });
  }
}
