const LONGEST_EXCERPT = 40;

export function excerpt(text: string): string {
  return `'${text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text}'`;
}

/** An error that names the line and column of `text[index]`. */
export function faultAt(text: string, index: number, reason: string): Error {
  const lines = text.slice(0, index).split('\n');
  return new Error(`Line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}: ${reason}`);
}
