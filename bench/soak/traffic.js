// Traffic that shows any lost, added or reordered byte.
//
// A message is its size, its number in the connection, random bytes, and a checksum that runs on from the message
// before. The server checks each and sends it back, and the client checks it again.
import { crc32 } from 'node:zlib';

const HEADER = 8;
const TRAILER = 4;
const NOISE_SIZE = 1024 * 1024;

/** A seeded source of integers below a limit. */
export function dice(seed) {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

const rollNoise = dice(1);
const noise = Buffer.from(Uint8Array.from({ length: NOISE_SIZE }, () => rollNoise(256)));

/** One direction of one connection. */
export class Sequence {
  count = 0;
  #checksum = 0;

  /** The next message: mostly small, and now and then more than one system call takes. */
  make(roll) {
    const size = roll(roll(500) === 0 ? NOISE_SIZE / 2 : 2000);
    const message = Buffer.allocUnsafe(HEADER + size + TRAILER);
    message.writeUInt32BE(message.length, 0);
    message.writeUInt32BE(this.count++, 4);
    noise.copy(message, HEADER, roll(NOISE_SIZE / 2));
    message.writeUInt32BE(this.#advance(message), HEADER + size);
    return message;
  }

  /** The next message if it is whole, or null. Throws if it is not the one that is due. */
  read(socket) {
    if (socket.bytesAvailable() < HEADER) return null;
    const header = socket.peek(HEADER);
    const size = header.readUInt32BE(0);
    if (header.readUInt32BE(4) !== this.count || size > NOISE_SIZE) throw new Error(`Message ${this.count} is missing`);
    if (socket.bytesAvailable() < size) return null;
    const message = socket.read(size);
    if (message.readUInt32BE(size - TRAILER) !== this.#advance(message))
      throw new Error(`Message ${this.count} is damaged`);
    this.count++;
    return message;
  }

  #advance(message) {
    return (this.#checksum = crc32(message.subarray(0, -TRAILER), this.#checksum));
  }
}
