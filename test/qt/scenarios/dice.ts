import { createHash } from 'node:crypto';

/** `[operation, ...arguments]`, as test/data/traces/README.md defines them. */
export type Call = [operation: string, ...args: (boolean | number | string | null | Call[])[]];

/** Random choices that follow from a seed, the same on every machine. */
export class Dice {
  #pool: Buffer;
  #used = 0;

  constructor(seed: string) {
    this.#pool = createHash('sha512').update(seed).digest();
  }

  /** An integer from `min` to `max`, both included. */
  between(min: number, max: number): number {
    return min + Math.floor(this.#fraction() * (max - min + 1));
  }

  chance(probability: number): boolean {
    return this.#fraction() < probability;
  }

  pick<T>(...choices: T[]): T {
    return choices[this.between(0, choices.length - 1)] as T;
  }

  /** Picks in proportion to whole-number weights. */
  weighted<T>(...choices: [weight: number, choice: T][]): T {
    return this.pick(...choices.flatMap(([weight, choice]) => Array<T>(weight).fill(choice)));
  }

  /** The calls with the given probability, or else none. */
  maybe(probability: number, ...calls: Call[]): Call[] {
    return this.chance(probability) ? calls : [];
  }

  /** Joins what `make` gives when it is run from `min` to `max` times. */
  repeat<T>(min: number, max: number, make: () => T[]): T[] {
    return Array.from({ length: this.between(min, max) }, make).flat();
  }

  /** A few ASCII characters with many line ends, and now and then none. */
  text(): string {
    if (this.chance(0.03)) return '';
    return this.repeat(1, 10, () => [this.pick('a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', '\n', '\n', '\r\n', '\r')]).join(
      '',
    );
  }

  #fraction(): number {
    if (this.#used === this.#pool.length) {
      this.#pool = createHash('sha512').update(this.#pool).digest();
      this.#used = 0;
    }
    this.#used += 4;
    return this.#pool.readUInt32BE(this.#used - 4) / 2 ** 32;
  }
}
