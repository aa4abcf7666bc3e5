// A host announces a class's checksum, but not all that went into it. This looks for the file that has the same one.
import { signaturesOf } from '../repc/checksums.js';
import { parseRep } from '../repc/parse.js';
import { RepSource } from '../repc/source.js';
import type { RepField, RepFile, RepProperty } from '../repc/syntax.js';

/** How many characters' worth of checksums are tried. */
const MOST_WORK = 10_000_000;
const MODIFIERS = ['READWRITE', 'READONLY', 'SOURCEONLYSETTER'] as const;

/** A declaration that may have been written in several ways. They are numbered, and the draft has the first. */
interface Doubt {
  readonly ways: number;
  readonly kind: 'modifier' | 'Qt class' | 'POD';
  readonly at: number;
  /** Changes the parsed draft. */
  assume(way: number): void;
  /** Changes the text of the draft, from `at` on. */
  rewrite(text: string, way: number): string;
}

/** The kinds of doubt for which an author prefers the second way. */
const HABITS: readonly (readonly Doubt['kind'][])[] = [
  [],
  ['modifier'],
  ['Qt class'],
  ['Qt class', 'modifier'],
  ['Qt class', 'POD'],
  ['Qt class', 'POD', 'modifier'],
];

function modifierDoubt(property: RepProperty): Doubt {
  return {
    ways: MODIFIERS.length,
    kind: 'modifier',
    at: property.at + property.name.length,
    assume: (way) => Object.assign(property, { modifier: MODIFIERS[way] }),
    rewrite: (text, way) => text.replace('READWRITE', MODIFIERS[way] ?? ''),
  };
}

function referenceDoubt(parameter: RepField, kind: Doubt['kind']): Doubt {
  const { at, written } = parameter.type;
  return {
    ways: 2,
    kind,
    at,
    assume: (way) => Object.assign(parameter, { isConst: way === 1, isReference: way === 1 }),
    rewrite: (text, way) => (way === 1 ? `const ${written} &${text.slice(written.length).trimStart()}` : text),
  };
}

function doubtsIn({ declarations }: RepFile): Doubt[] {
  const pods = new Set(declarations.filter(({ kind }) => kind === 'pod').map(({ name }) => name));
  const classes = declarations.filter((each) => each.kind === 'class');
  const properties = classes.flatMap((each) => each.properties).filter(({ modifier }) => modifier === 'READWRITE');
  const parameters = classes.flatMap(({ signals, slots }) => [...signals, ...slots]).flatMap((each) => each.parameters);
  const references = parameters.flatMap((parameter) => {
    const { name } = parameter.type.node;
    if (pods.has(name)) return [referenceDoubt(parameter, 'POD')];
    return /^Q[A-Z]\w*$/.test(name) ? [referenceDoubt(parameter, 'Qt class')] : [];
  });
  return [...properties.map(modifierDoubt), ...references].sort((a, b) => a.at - b.at);
}

/** Every choice of ways that differs from `usual` in exactly `count` doubts, none of them before `first`. */
function* departures(
  doubts: readonly Doubt[],
  usual: readonly number[],
  count: number,
  first = 0,
): Generator<readonly number[]> {
  if (count === 0) {
    yield usual;
    return;
  }
  for (let index = first; index <= doubts.length - count; index++) {
    for (let way = 0; way < (doubts[index]?.ways ?? 0); way++) {
      if (way !== usual[index]) yield* departures(doubts, usual.with(index, way), count - 1, index + 1);
    }
  }
}

/**
 * One of the drafts, changed so that a class in it has the checksum; null if none is found in a bounded search.
 * A draft has READWRITE for each unknown modifier, and passes every parameter by value.
 */
export function findWithChecksum(drafts: readonly string[], checksum: string): string | null {
  const starts = drafts.flatMap((text) => {
    const file = parseRep(new RepSource(text, '', () => undefined));
    const doubts = doubtsIn(file);
    const habits = HABITS.map((kinds) => doubts.map(({ kind }) => Number(kinds.includes(kind))));
    return Array.from(new Map(habits.map((usual) => [usual.join(), usual])).values(), (usual) => ({
      text,
      file,
      doubts,
      usual,
    }));
  });
  let work = 0;
  // People are consistent, so the files with the fewest exceptions come first.
  for (let count = 0; starts.some(({ doubts }) => doubts.length >= count); count++) {
    for (const { text, file, doubts, usual } of starts) {
      for (const ways of departures(doubts, usual, count)) {
        doubts.forEach((doubt, index) => doubt.assume(ways[index] ?? 0));
        if ([...signaturesOf(file).values()].some((each) => Object.values(each).includes(checksum))) {
          return doubts.reduceRight(
            (all, doubt, index) => all.slice(0, doubt.at) + doubt.rewrite(all.slice(doubt.at), ways[index] ?? 0),
            text,
          );
        }
        if ((work += text.length) > MOST_WORK) return null;
      }
    }
  }
  return null;
}
