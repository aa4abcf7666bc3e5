const TELLING_BYTES = [0, 1, 2, 8, 9, 0x0a, 0x5c, 0x6e, 0x7f, 0x80, 0xfe, 0xff];

/** Gives numbers below a limit. */
export function dice(seed: number): (limit: number) => number {
  let state = seed >>> 0;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export function mutate(original: Buffer, below: (limit: number) => number): Buffer {
  const bytes = [...original];
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const at = below(bytes.length);
    const kind = below(8);
    if (kind < 3) bytes[at] = TELLING_BYTES[below(TELLING_BYTES.length)] ?? 0;
    else if (kind < 5) bytes[at] = below(256);
    else if (kind === 5) bytes.splice(at, 1 + below(8));
    else if (kind === 6) bytes.splice(at, 0, ...bytes.slice(below(bytes.length)).slice(0, below(16)));
    else bytes.length = at;
  }
  return Buffer.from(bytes);
}
