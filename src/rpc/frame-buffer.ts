import { Writer } from '../datastream/wire.js';

const LARGEST_KEPT_VIEW = 1024;

/** Memory for one outgoing frame. */
export class FrameBuffer extends Writer {
  #views: (Buffer | undefined)[] = [];
  #viewed: Buffer | null = null;

  /** What was written. Making a view costs as much as encoding a small call, so those are kept by their size. */
  frame(): Buffer {
    const { bytes, pos } = this;
    if (pos > LARGEST_KEPT_VIEW) return bytes.subarray(0, pos);
    if (bytes !== this.#viewed) this.#views = new Array<Buffer | undefined>(LARGEST_KEPT_VIEW + 1);
    this.#viewed = bytes;
    return (this.#views[pos] ??= bytes.subarray(0, pos));
  }
}

/** Null while in use: a device may run slots, which call in turn, before its `write` returns. */
let spare: FrameBuffer | null = new FrameBuffer();

export function borrowFrameBuffer(): FrameBuffer {
  const buffer = spare ?? new FrameBuffer();
  spare = null;
  return buffer;
}

export function returnFrameBuffer(buffer: FrameBuffer): void {
  buffer.reset();
  spare = buffer;
}
