/** A `.rep` file cannot be compiled. The message starts with `file:line:column:`, as editors expect. */
export class RepError extends Error {}

/** The text of a `.rep` file, and the way to say what is wrong where. */
export class RepSource {
  /** With `\n` for every line end. */
  readonly text: string;
  readonly #fileName: string;
  readonly #warn: (message: string) => void;
  readonly #lineStarts: number[];

  constructor(text: string, fileName: string, warn: (message: string) => void) {
    this.text = text.replace(/^\ufeff/, '').replace(/\r*\n|\r/g, '\n');
    this.#fileName = fileName;
    this.#warn = warn;
    this.#lineStarts = [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)];
  }

  error(at: number, reason: string): RepError {
    return new RepError(`${this.#position(at)}: ${reason}`);
  }

  warn(at: number, reason: string): void {
    this.#warn(`${this.#position(at)}: warning: ${reason}`);
  }

  #position(at: number): string {
    const line = this.#lineStarts.findLastIndex((start) => start <= at);
    return `${this.#fileName}:${line + 1}:${at - (this.#lineStarts[line] ?? 0) + 1}`;
  }
}
