// A handshake is written as a generator that does no I/O, and a HandshakeRunner plays it on a socket.
import { NO_BYTES } from '../../io/read-buffer.js';
import type { Challenge } from '../../values/challenge.js';
import type { Credentials } from '../../values/credentials.js';
import type { Login } from '../../values/login.js';
import type { QHostAddress } from '../../values/qhostaddress.js';
import type { Endpoint } from '../endpoint.js';
import { READABLE, WRITABLE } from '../events.js';
import type { Failure } from '../failures.js';
import { WOULD_BLOCK, type SocketEngine } from '../socket-engine.js';

/** Where a proxy is to connect. A name is well-formed ASCII. */
export interface Target {
  readonly host: QHostAddress | string;
  readonly port: number;
}

/** How a handshake ends. */
export type Outcome =
  /** `endpoint` is what the proxy's reply names, if it names any. */
  | { readonly failure: null; readonly endpoint: Endpoint | null }
  /** With a `challenge`, other credentials may help. */
  | { readonly failure: Failure; readonly challenge?: Challenge };

/**
 * Yields bytes to send, or a count and gets exactly that many back. It never asks for more than the reply must
 * still hold, so whatever follows the reply stays in the kernel for the socket's user.
 */
export type HandshakeSteps<Result = Outcome> = Generator<Buffer | number, Result, Buffer>;

/** What a kind of proxy calls the failures of the connection to it. */
export interface LinkFailures {
  readonly notFound: Failure;
  readonly refused: Failure;
  readonly closed: Failure;
  readonly timedOut: Failure;
}

/** Makes the steps of each new connection to the proxy. `login` has the same credentials, with the challenge that they answer. */
export type Handshake = (credentials: Credentials | null, login: Login | null) => HandshakeSteps;

/** A handshake in progress. */
export class HandshakeRunner {
  /** `READABLE` or `WRITABLE`: what it needs to go on. */
  awaited = READABLE;
  readonly #steps: HandshakeSteps;
  readonly #ifClosed: Failure;
  #outcome: Outcome | null = null;
  /** What is being sent or received, and how far that has come. */
  #bytes = NO_BYTES;
  #done = 0;

  constructor(steps: HandshakeSteps, ifClosed: Failure) {
    this.#steps = steps;
    this.#ifClosed = ifClosed;
  }

  /** Goes as far as it can without blocking. Null until it has ended. */
  advance(socket: Pick<SocketEngine, 'read' | 'write'>): Outcome | null {
    while (!this.#outcome) {
      if (this.#done === this.#bytes.length) {
        this.#takeNextStep();
        continue;
      }
      const count =
        this.awaited === READABLE
          ? socket.read(this.#bytes, this.#done, this.#bytes.length)
          : socket.write(this.#bytes.subarray(this.#done));
      if (count === 0 || count === WOULD_BLOCK) break;
      if (count < 0) this.#outcome = { failure: this.#ifClosed };
      else this.#done += count;
    }
    return this.#outcome;
  }

  #takeNextStep(): void {
    const step = this.#steps.next(this.#bytes);
    if (step.done) {
      this.#outcome = step.value;
      return;
    }
    this.awaited = typeof step.value === 'number' ? READABLE : WRITABLE;
    this.#bytes = typeof step.value === 'number' ? Buffer.alloc(step.value) : step.value;
    this.#done = 0;
  }
}
