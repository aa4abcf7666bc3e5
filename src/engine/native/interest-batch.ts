// Gathers changes of what descriptors are watched for, and hands them to the poller in one call of the addon.
import { addon, MAX_BATCH } from './addon.js';
import { Records } from './records.js';

/** The fields of a change, and its size, in 32-bit words. */
const FD = 0;
const EVENTS = 1;
const CHANGE_WORDS = 2;

/** Whoever asked for a change. */
export interface InterestOwner {
  /** The poller refused the descriptor, with this negated error number. */
  onWatchFailed(status: number): void;
}

const changes = new Records(MAX_BATCH * CHANGE_WORDS);
const owners: InterestOwner[] = [];

export function addInterest(fd: number, events: number, owner: InterestOwner): void {
  changes.words[owners.length * CHANGE_WORDS + FD] = fd;
  changes.words[owners.length * CHANGE_WORDS + EVENTS] = events;
  if (owners.push(owner) === MAX_BATCH) runInterests();
}

export function runInterests(): void {
  if (owners.length === 0) return;
  addon.watchEach(changes.bytes, owners.length);
  for (let owner = owners.pop(); owner; owner = owners.pop()) {
    const status = changes.word(owners.length * CHANGE_WORDS + EVENTS);
    if (status < 0) owner.onWatchFailed(status);
  }
}
