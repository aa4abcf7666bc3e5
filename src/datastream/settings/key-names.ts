// A QKeySequence as text, such as `Ctrl+Q`, which is how QSettings stores one.

const MODIFIERS = Object.entries({
  Meta: 0x10000000,
  Ctrl: 0x04000000,
  Alt: 0x08000000,
  Shift: 0x02000000,
  Num: 0x20000000,
});
const ANY_MODIFIER = 0x3e000000;

function counting(first: number, names: string[]): [number, string][] {
  return names.map((name, i) => [first + i, name]);
}

const NAMES = new Map([
  [0x20, 'Space'],
  ...counting(0x01000000, 'Esc Tab Backtab Backspace Return Enter Ins Del Pause Print SysReq'.split(' ')),
  ...counting(0x01000010, 'Home End Left Up Right Down PgUp PgDown'.split(' ')),
  ...counting(0x01000024, ['CapsLock', 'NumLock', 'ScrollLock']),
  [0x01000055, 'Menu'],
  [0x01000058, 'Help'],
]);
const F1 = 0x01000030;
const FUNCTION_KEYS = 35;

function keyName(key: number): string | undefined {
  if (key > 0x20 && key < 0x7f) return String.fromCharCode(key).toUpperCase();
  return key >= F1 && key < F1 + FUNCTION_KEYS ? `F${key - F1 + 1}` : NAMES.get(key);
}

/** Null if one of the keys is not on an ordinary keyboard. */
export function keySequenceText(codes: readonly number[]): string | null {
  const texts = [];
  for (const code of codes) {
    const name = keyName(code & ~ANY_MODIFIER);
    if (name === undefined) return null;
    texts.push([...MODIFIERS.filter(([, bit]) => code & bit).map(([modifier]) => modifier), name].join('+'));
  }
  return texts.join(', ');
}
