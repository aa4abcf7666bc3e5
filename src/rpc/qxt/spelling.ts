/** A name as a QString on the wire. */
export function encodeName(name: string): Buffer {
  const bytes = Buffer.allocUnsafeSlow(4 + 2 * name.length);
  bytes.writeUInt32BE(2 * name.length);
  bytes.write(name, 4, 'utf16le');
  bytes.subarray(4).swap16();
  return bytes;
}

/** One way in which a name is sent. It is recognised in a frame without making a string. */
export class Spelling {
  readonly text: string;
  /** Of the text, in bytes. */
  readonly size: number;
  /** Its bytes from the end, four at a time. The last four may reach into its length. */
  readonly #words: number[] = [];

  constructor(text: string) {
    const bytes = encodeName(text);
    this.text = text;
    this.size = bytes.length - 4;
    for (let offset = this.size; offset > 0; offset -= 4) this.#words.push(bytes.readInt32LE(offset));
  }

  /** Whether this is the name of `size` bytes whose length stands at `at`. */
  isAt(view: DataView, at: number, size: number): boolean {
    if (size !== this.size) return false;
    const words = this.#words;
    for (let i = 0; i < words.length; i++) if (view.getInt32(at + size - 4 * i, true) !== words[i]) return false;
    return true;
  }
}
