// One response, read by http-parser-js. No I/O.
//
// Node's own parser refuses a space before a colon and a repeated length even when it is told to be lenient. This
// library reads them, but it also takes any text for a size and has no limit outside the head. So each line is
// checked on its way in, through members that its typings hide, which is why package.json pins its version.
import { HTTPParser } from 'http-parser-js';
import { HeaderList } from '../../values/header-list.js';
import { connectionClosed, malformedResponse, ReplyError } from '../network-errors.js';
import { settleFraming } from './framing.js';

/** The most bytes that may come between two pieces of the body, or before the first. */
const MAX_HEAD_SIZE = 256 * 1024;
const CHUNK_SIZE_LINE = /^([ \t]*)0*[\da-f]{1,13}([ \t]*)(?:;.*)?$/i;

export interface ResponseHead {
  readonly status: number;
  readonly reason: string;
  /** Repeats are joined by commas, but Set-Cookie by newlines. */
  readonly headers: HeaderList;
}

/** What is used of the library's parser. */
interface Parser {
  state: string;
  /** The start of a line whose end has not come. */
  line: string;
  offset: number;
  maxHeaderSize: number;
  info: { statusCode: number; statusMessage: string; versionMinor: number; headers: string[] };
  initialize(type: string): void;
  reinitialize(type: string): void;
  execute(bytes: Buffer): number | Error;
  consumeLine(): string | undefined;
  shouldKeepAlive(): boolean;
  [callback: number]: (piece: Buffer) => void;
}

export class ResponseParser {
  /** Null until the final head has come. Interim ones are passed over. */
  head: ResponseHead | null = null;
  isComplete = false;
  /** What was parsed before it is still good. */
  failure: ReplyError | null = null;
  readonly #parser: Parser;
  readonly #method: string;
  #pieces: Buffer[] = [];
  #keepsAlive = false;
  #isSloppy = false;
  #headSize = 0;

  /** `method` is that of the request. */
  constructor(method: string) {
    const parser = (this.#parser = new HTTPParser('RESPONSE') as unknown as Parser);
    const consumeLine = parser.consumeLine.bind(parser);
    this.#method = method;
    parser.maxHeaderSize = Infinity;
    parser.reinitialize = (type) => parser.initialize(type);
    parser.consumeLine = () => this.#readLine(consumeLine);
    parser[HTTPParser.kOnHeadersComplete] = () => void (this.#keepsAlive = parser.shouldKeepAlive());
    parser[HTTPParser.kOnMessageComplete] = () => void (this.isComplete = this.head !== null);
    parser[HTTPParser.kOnBody] = (piece) => {
      this.#headSize = 0;
      this.#pieces.push(piece);
    };
  }

  /** Whether the next byte on the connection is surely the start of another response. */
  get allowsReuse(): boolean {
    return this.isComplete && this.#keepsAlive && !this.#isSloppy;
  }

  /** Keeps views of `bytes`. */
  feed(bytes: Buffer): void {
    // The setting is global, and the program may have other users of the library.
    const { encoding } = HTTPParser;
    HTTPParser.encoding = 'latin1';
    const result = this.#parser.execute(bytes);
    HTTPParser.encoding = encoding;
    if (typeof result === 'number') return;
    if (this.isComplete) this.#isSloppy = true;
    else this.failure = result instanceof ReplyError ? result : malformedResponse('a line of it cannot be read');
  }

  /** The server has closed the connection in order. */
  end(): void {
    if (this.#parser.state === 'BODY_RAW') this.isComplete = true;
    else this.failure = connectionClosed();
  }

  /** The bytes of the body that have come since the last call, or null. */
  takeBody(): Buffer | null {
    const pieces = this.#pieces;
    this.#pieces = [];
    return pieces.length > 1 ? Buffer.concat(pieces) : (pieces[0] ?? null);
  }

  /** Gives the library its next line, or undefined while that is unfinished. What it throws ends `execute`. */
  #readLine(consumeLine: () => string | undefined): string | undefined {
    const parser = this.#parser;
    if (this.isComplete) throw malformedResponse('bytes follow its end');
    const [offset, begun] = [parser.offset, parser.line.length];
    const line = consumeLine();
    const taken = parser.offset - offset;
    if ((this.#headSize += taken) > MAX_HEAD_SIZE) throw malformedResponse('it has more than 256 KiB of headers');
    if (parser.state === 'RESPONSE_LINE') checkStart(line ?? parser.line);
    if (line === undefined) return line;

    const endsInBareLf = begun + taken === line.length + 1;
    this.#isSloppy ||= endsInBareLf;
    if (parser.state === 'BODY_CHUNKHEAD') this.#checkChunkSize(line);
    else if (parser.state === 'HEADER' && line === '') this.#endHead();
    else if (line !== '' && (parser.state === 'HEADER' || parser.state === 'BODY_CHUNKTRAILERS'))
      return this.#tidyHeader(line);
    return line;
  }

  #checkChunkSize(line: string): void {
    const [whole, before, after] = CHUNK_SIZE_LINE.exec(line) ?? [];
    if (whole === undefined) throw malformedResponse('a chunk has no size');
    this.#isSloppy ||= before !== '' || after !== '';
  }

  #tidyHeader(line: string): string {
    if (/^[^: \t]+:/.test(line)) return line;
    this.#isSloppy = true;
    // The library drops a header with a space before its colon, and is slow on a long line of spaces alone.
    return /^[ \t]+$/.test(line) ? ' ' : line.replace(/^([^: \t]+)[ \t]+:/, '$1:');
  }

  /** Takes the headers from the library, and leaves it only those that say how to go on, spelled as it knows them. */
  #endHead(): void {
    const { info } = this.#parser;
    const { statusCode: status, statusMessage: reason } = info;
    // After a switch of protocols, no response will come.
    if (status === 101) throw connectionClosed();
    const headers = joinRepeats(info.headers.splice(0));
    if (status >= 100 && status < 200) return;

    const { length, isAmbiguous } = settleFraming(headers, status, this.#method);
    this.#isSloppy ||= isAmbiguous || (length === 'chunked' && info.versionMinor === 0);
    info.headers.push('Connection', headers.get('Connection') ?? '');
    if (length === 'chunked') info.headers.push('Transfer-Encoding', length);
    else if (length !== 'close') info.headers.push('Content-Length', String(length));
    this.head = { status, reason, headers };
  }
}

/** A server of another protocol may never send a whole line. */
function checkStart(line: string): void {
  if (line !== '\r' && !'HTTP/'.startsWith(line.slice(0, 5))) throw malformedResponse('it does not begin with HTTP/');
}

/** `raw` has names and values in turn. Of several Locations the last one counts. */
function joinRepeats(raw: readonly string[]): HeaderList {
  const headers = new HeaderList();
  for (let index = 0; index < raw.length; index += 2) {
    const [name = '', value = ''] = raw.slice(index, index + 2);
    const before = /^location$/i.test(name) ? undefined : headers.get(name);
    headers.set(name, before === undefined ? value : before + (/^set-cookie$/i.test(name) ? '\n' : ', ') + value);
  }
  return headers;
}
