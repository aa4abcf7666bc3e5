import { quoted } from '../../rpc/errors.js';
import type { RepError, RepSource } from './source.js';

export interface Token {
  readonly kind: 'word' | 'number' | 'string' | 'mark' | 'comment' | 'end';
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const PATTERNS = [
  // Directives are for the C++ compiler. Like Qt's repc, we obey none, not even `#if`.
  ['skipped', /[\s\u200b\u2060]+|\cZ\s*$|#(?:\\\n|[^\n])*/y],
  ['comment', /\/\/[^\n]*|\/\*[^]*?\*\//y],
  ['string', /(?:u8|[uUL])?(?:"(?:\\[^\n]|[^"\\\n])*"|'(?:\\[^\n]|[^'\\\n])+')/y],
  ['word', /[A-Za-z_]\w*/y],
  ['number', /\.?\d(?:[eE][+-]|[\w.'])*/y],
  ['mark', /::|(?!\/\*)[-+*/%|&^~!<>=(){}[\],;:.?]/y],
] as const;

function scan(source: RepSource): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  for (let start = 0; start < text.length;) {
    const found = PATTERNS.find(([, pattern]) => ((pattern.lastIndex = start), pattern.test(text)));
    if (!found) throw source.error(start, whyNoToken(text.slice(start, start + 2)));
    const [kind, { lastIndex: end }] = found;
    if (kind === 'string' && text.slice(start, end).includes('\ufffd')) {
      throw source.error(start, 'A character of this text is lost. Save the file as UTF-8');
    }
    if (kind !== 'skipped') tokens.push({ kind, text: text.slice(start, end), start, end });
    start = end;
  }
  return tokens;
}

function whyNoToken(text: string): string {
  if (text === '/*') return 'This comment has no end';
  if (/^["']/.test(text)) return 'This quotation mark is not closed on its line';
  return `Unexpected character ${quoted(String.fromCodePoint(text.codePointAt(0) ?? 0))}`;
}

/** The lines of a comment, without its marks. */
function linesOf({ text }: Token): string[] {
  if (text.startsWith('//')) return [text.replace(/^\/+!?<? ?/, '').trimEnd()];
  const lines = text
    .slice(2, -2)
    .split('\n')
    .map((line, index) => line.replace(index === 0 ? /^[*!]*<?\s*/ : /^\s*(?:\*+ ?)?/, '').trimEnd());
  return lines.slice(lines.findIndex(Boolean), lines.findLastIndex(Boolean) + 1);
}

/** Reads a file token by token. Each comment is handed out once. */
export class TokenReader {
  readonly source: RepSource;
  readonly #tokens: Token[];
  readonly #comments: Token[];
  readonly #end: Token;
  #next = 0;
  #nextComment = 0;

  constructor(source: RepSource) {
    const all = scan(source);
    const { length } = source.text;
    this.source = source;
    this.#tokens = all.filter(({ kind }) => kind !== 'comment');
    this.#comments = all.filter(({ kind }) => kind === 'comment');
    this.#end = { kind: 'end', text: '', start: length, end: length };
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.#next + ahead] ?? this.#end;
  }

  take(): Token {
    return this.#tokens[this.#next++] ?? this.#end;
  }

  /** Takes the next token if it is this one. */
  accept(text: string): boolean {
    const isNext = this.peek().text === text;
    if (isNext) this.#next++;
    return isNext;
  }

  expect(text: string, wanted = `'${text}'`): Token {
    if (this.peek().text !== text) throw this.unexpected(wanted);
    return this.take();
  }

  word(wanted: string): Token {
    if (this.peek().kind !== 'word') throw this.unexpected(wanted);
    return this.take();
  }

  unexpected(wanted: string): RepError {
    const { kind, text, start } = this.peek();
    return this.source.error(start, `Expected ${wanted}, not ${kind === 'end' ? 'the end of the file' : quoted(text)}`);
  }

  /** The text between two tokens, as it was written. */
  between(first: Token, last: Token): string {
    return this.source.text.slice(first.end, last.start);
  }

  /** The comments that stand before the next token. */
  leadingComments(): string[] {
    return this.#commentsBefore(this.peek().start);
  }

  /** The comments among the tokens that were taken, and those that end the line of the last one. */
  trailingComments(): string[] {
    const { end } = this.peek(-1);
    const gap = this.between(this.peek(-1), this.peek());
    return this.#commentsBefore(this.peek().kind === 'end' && !gap.includes('\n') ? Infinity : end + gap.indexOf('\n'));
  }

  /** The comments that open the file, unless they stand directly above its first declaration. */
  openingComments(): string[] {
    const { text } = this.source;
    const first = this.peek().start;
    const last = this.#comments.findLast(({ end }, index) => {
      const next = Math.min(this.#comments[index + 1]?.start ?? first, first);
      return end <= first && text.slice(end, next).split('\n').length > 2;
    });
    return this.#commentsBefore(last?.end ?? 0);
  }

  #commentsBefore(limit: number): string[] {
    const first = this.#nextComment;
    while ((this.#comments[this.#nextComment]?.start ?? Infinity) < limit) this.#nextComment++;
    return this.#comments.slice(first, this.#nextComment).flatMap(linesOf);
  }
}
