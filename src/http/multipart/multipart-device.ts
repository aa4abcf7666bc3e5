import { OpenModeFlag } from '../../io/open-mode.js';
import { QIODevice } from '../../io/qiodevice.js';
import { checkReadable, readAt, readToEnd, type BodySource } from '../body-source.js';

interface Segment {
  source: BodySource;
  /** Fixed before the upload begins, whatever becomes of a device. */
  size: number;
}

/** A multipart body as one open, random-access device, which reads the parts' devices as it is read. */
export class MultiPartDevice extends QIODevice {
  readonly #segments: Segment[];

  constructor(sources: readonly BodySource[]) {
    super();
    this.#segments = sources.map((source) => {
      if (!(source instanceof QIODevice)) return { source, size: source.length };
      checkReadable(source);
      return { source, size: source.isSequential() ? 0 : source.size() };
    });
    this.open(OpenModeFlag.ReadOnly | OpenModeFlag.Unbuffered);
  }

  /** Reads the sequential devices to their end. Until then they count as empty. */
  async prepare(signal: AbortSignal): Promise<void> {
    const fill = async (segment: Segment): Promise<void> => {
      if (!(segment.source instanceof QIODevice) || !segment.source.isSequential()) return;
      segment.source = await readToEnd(segment.source, signal);
      segment.size = segment.source.length;
    };
    await Promise.all(this.#segments.map(fill));
  }

  override size(): number {
    return this.#segments.reduce((sum, { size }) => sum + size, 0);
  }

  protected override readData(target: Buffer): number {
    let offset = this.pos();
    let filled = 0;
    for (const { source, size } of this.#segments) {
      while (offset < size) {
        if (filled === target.length) return filled;
        const piece = readAt(source, offset, Math.min(size - offset, target.length - filled));
        if (!piece) return filled || -1;
        filled += piece.copy(target, filled);
        offset += piece.length;
      }
      offset -= size;
    }
    return filled;
  }
}
