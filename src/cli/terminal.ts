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
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

/** The only way out for text. Control codes become `\uXXXX`, which leaves a line of JSON with the same meaning. */
export class Terminal {
  readonly streams: Streams;
  /** Whether output was lost although its reader still wanted it, as on a full disk. */
  hasFailed = false;
  /** The options that a note offers for a type that is unknown. */
  typeOptions = '--define';
  readonly #closing = new AbortController();

  constructor(streams: Streams) {
    this.streams = streams;
  }

  /** Aborted when standard output takes no more. */
  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  /** Calls `stop` at Ctrl-C, or when standard output takes no more. Gives the function that undoes this. */
  onStop(stop: () => void): () => void {
    this.closed.addEventListener('abort', stop);
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
    return () => {
      this.closed.removeEventListener('abort', stop);
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
    };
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

  /** Text of our own, whose line ends stay line ends. */
  printLines(text: string): void {
    for (const line of text.split('\n')) this.print(line);
  }

  /** One line for the person, on standard error. */
  note(line: string): void {
    try {
      this.streams.write(2, `qtnet: ${printable(forCommandLine(line, this.typeOptions), Infinity)}\n`);
    } catch {
      // There is nowhere left to say so.
    }
  }
}
