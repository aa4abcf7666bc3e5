// Gathers the small receives or sends of many sockets, and makes them in one call of the addon.
// On Linux that is also one system call.
import { copyOf } from '../../io/bytes.js';
import type { WriteQueue } from '../../io/write-queue.js';
import { addon, MAX_TRANSFERS } from './addon.js';
import { Records } from './records.js';

/** A larger transfer gains little from a batch, and is made on its own. */
export const SMALL_TRANSFER = 2048;

/** The fields of a transfer, and its size, in 32-bit words. */
const FD = 0;
const START = 1;
const LENGTH = 2;
const TRANSFER_WORDS = 3;

/** Whoever asked for a receive. It must run no user code. */
export interface ReceiveTarget {
  /** Bytes to keep; or 0 at the end of the stream, or a negated error number. */
  onReceived(result: Buffer | number): void;
}

/** Whoever asked for a send. It must run no user code. */
export interface SendSource {
  /** The count, which is still in `queue`, or a negated error number. */
  onSent(queue: WriteQueue, result: number): void;
}

const transfers = new Records(MAX_TRANSFERS * TRANSFER_WORDS);
const memory = Buffer.allocUnsafeSlow(MAX_TRANSFERS * SMALL_TRANSFER);
/** At most one of these has entries. */
const targets: ReceiveTarget[] = [];
const sources: SendSource[] = [];
/** Beside `sources`. */
const queues: WriteQueue[] = [];
let used = 0;

function add(index: number, fd: number, length: number): void {
  const at = index * TRANSFER_WORDS;
  transfers.words[at + FD] = fd;
  transfers.words[at + START] = used;
  transfers.words[at + LENGTH] = length;
  used += length;
}

export function addReceive(fd: number, target: ReceiveTarget): void {
  add(targets.length, fd, SMALL_TRANSFER);
  if (targets.push(target) === MAX_TRANSFERS) runReceives();
}

export function addSend(fd: number, queue: WriteQueue, source: SendSource): void {
  sources.push(source);
  queue.copyTo(memory, used);
  add(queues.length, fd, queue.size);
  if (queues.push(queue) === MAX_TRANSFERS) runSends();
}

export function runReceives(): void {
  if (targets.length === 0) return;
  addon.receiveEach(transfers.bytes, memory, targets.length);
  for (let target = targets.pop(); target; target = targets.pop()) {
    const start = transfers.word(targets.length * TRANSFER_WORDS + START);
    const count = transfers.word(targets.length * TRANSFER_WORDS + LENGTH);
    target.onReceived(count > 0 ? copyOf(memory, start, start + count) : count);
  }
  used = 0;
}

export function runSends(): void {
  if (queues.length === 0) return;
  addon.sendEach(transfers.bytes, memory, queues.length);
  for (let queue = queues.pop(); queue; queue = queues.pop()) {
    sources.pop()?.onSent(queue, transfers.word(queues.length * TRANSFER_WORDS + LENGTH));
  }
  used = 0;
}
