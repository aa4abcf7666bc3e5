import { messageOf, printable } from '../rpc/errors.js';
import { forCommandLine } from './errors.js';

/** Standard input, output and error. */
export interface Streams {
  /** Whether the input is typed. */
  readonly isInteractive: boolean;
  read(): Promise<Buffer>;
  /** Throws a system error if it cannot. */
  write(fd: 1 | 2, text: string): void;
}

const READER_IS_GONE = ['EPIPE', 'ECONNRESET', 'EOF'];

/** The only way out for text. Control codes become `\uXXXX`, which leaves a line of JSON with the same meaning. */
export class Terminal {
  readonly streams: Streams;
  /** Whether output was lost although its reader still wanted it, as on a full disk. */
  hasFailed = false;
  readonly #closing = new AbortController();

  constructor(streams: Streams) {
    this.streams = streams;
  }

  /** Aborted when standard output takes no more. */
  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  /** One line of results, on standard output. */
  print(line: string): void {
    if (this.closed.aborted) return;
    try {
      this.streams.write(1, `${printable(line, Infinity)}\n`);
    } catch (error) {
      this.hasFailed = !READER_IS_GONE.includes((error as NodeJS.ErrnoException).code ?? '');
      if (this.hasFailed) this.note(`Cannot write the output: ${messageOf(error)}`);
      this.#closing.abort();
    }
  }

  /** One line for the person, on standard error. */
  note(line: string): void {
    try {
      this.streams.write(2, `qtnet: ${printable(forCommandLine(line), Infinity)}\n`);
    } catch {
      // There is nowhere left to say so.
    }
  }
}
