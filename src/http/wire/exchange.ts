import { readChunk } from '../../io/chunks.js';
import type { HeaderList } from '../../values/header-list.js';
import { connectionClosed } from '../network-errors.js';
import type { Upload } from '../upload.js';
import type { Lease } from './connections.js';
import { asksToClose } from './framing.js';
import { ResponseParser, type ResponseHead } from './response-parser.js';

/** The next piece of a body is read once the socket has no more than this left to send. */
const WRITE_BACKLOG = 64 * 1024;

/** A request as it goes on the wire. */
export interface OutgoingRequest {
  readonly method: string;
  readonly target: string;
  readonly headers: HeaderList;
  readonly upload: Upload | null;
}

/** Either call may close the exchange. */
export interface SendListener {
  onUploaded(sent: number, total: number): void;
  onRequestSent(): void;
}

/** One request and its response. The connection is released as soon as the response has come whole, or by `close`. */
export class Exchange {
  /** Whether any byte of a response has come. */
  wasAnswered = false;
  readonly #request: OutgoingRequest;
  readonly #parser: ResponseParser;
  #lease: Lease | null;
  #isSent = false;
  #sendFailure: Error | null = null;

  constructor(lease: Lease, request: OutgoingRequest) {
    this.#parser = new ResponseParser(request.method);
    this.#lease = lease;
    this.#request = request;
  }

  /** Sends the request. Resolves with the head of the response, which may come before the request has all left. */
  async start(listener: SendListener): Promise<ResponseHead> {
    this.#send(listener).catch((error: unknown) => {
      this.#sendFailure = error as Error;
      this.close();
    });
    while (!this.#parser.head) await this.#receive();
    return this.#parser.head;
  }

  /** The body, which is taken from the socket only as it is asked for. Throws if it is cut short. */
  async *body(): AsyncGenerator<Buffer> {
    for (;;) {
      const piece = this.#parser.takeBody();
      if (piece) yield piece;
      else if (this.#parser.isComplete) return;
      else await this.#receive();
    }
  }

  /** Ends the exchange wherever it stands. The connection is kept only if both messages went over it whole. */
  close(): void {
    const { method, headers } = this.#request;
    const lease = this.#lease;
    this.#lease = null;
    lease?.release(this.#isSent && this.#parser.allowsReuse && method !== 'CONNECT' && !asksToClose(headers));
  }

  async #send(listener: SendListener): Promise<void> {
    const { method, target, headers, upload } = this.#request;
    const socket = this.#lease?.socket;
    if (!socket) return;
    const isOver = (): boolean => this.#lease === null || !socket.isWritable();
    // `#receive` meets the same failure, after the bytes that the server sent before it.
    const drain = (limit: number): Promise<boolean> =>
      socket.drained(limit).then(
        () => !isOver(),
        () => false,
      );

    if (isOver() || socket.write(headers.encode(`${method} ${target} HTTP/1.1`)) < 0) return;
    let sent = 0;
    for (const piece of upload?.pieces() ?? []) {
      if (isOver() || socket.write(piece) < 0) return;
      if (socket.bytesToWrite() > WRITE_BACKLOG && !(await drain(WRITE_BACKLOG))) return;
      listener.onUploaded((sent += piece.length), upload?.size ?? 0);
    }
    this.#isSent = true;
    socket.flush();
    if (socket.bytesToWrite() > 0 ? await drain(0) : !isOver()) listener.onRequestSent();
  }

  async #receive(): Promise<void> {
    const parser = this.#parser;
    if (parser.failure) throw parser.failure;
    const bytes = this.#lease && (await readChunk(this.#lease.socket));
    if (!this.#lease) throw this.#sendFailure ?? connectionClosed();
    this.wasAnswered ||= bytes !== null;
    if (bytes) parser.feed(bytes);
    else parser.end();
    if (parser.isComplete) this.close();
  }
}
