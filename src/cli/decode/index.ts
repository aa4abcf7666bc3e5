import { QVariant } from '../../datastream/values/qvariant.js';
import { ExitCode, UsageError } from '../errors.js';
import { callToJson, callToText, countOf, toJson, toText } from '../notation.js';
import { asUsage, parseChoice, parseCommandLine, parseInteger } from '../options.js';
import { readInput } from '../read-input.js';
import type { Terminal } from '../terminal.js';
import { parseTypeList } from '../type-names.js';
import type { Item } from './decoders.js';
import { parseInput } from './input/index.js';
import { interpret } from './interpret.js';
import { bytesInSettings, printSettings } from './settings.js';

const OPTIONS = {
  binary: { type: 'boolean' },
  'byte-order': { type: 'string' },
  hex: { type: 'boolean' },
  precision: { type: 'string' },
  repeat: { type: 'boolean' },
  skip: { type: 'string' },
  types: { type: 'string' },
} as const;

function itemToJson(item: Item): string {
  const { offset, size } = item;
  if ('name' in item) return JSON.stringify({ offset, size, ...callToJson(item) });
  return JSON.stringify({ offset, size, type: item.type, value: toJson(item.value) });
}

function itemToText(item: Item): string {
  if ('name' in item) return `@${item.offset} ${callToText(item)}`;
  return `@${item.offset} ${item.value instanceof QVariant ? 'QVariant' : item.type} ${toText(item.value)}`;
}

/** `qtnet decode`: prints the values in a file or in standard input. */
export async function decode(args: string[], terminal: Terminal): Promise<ExitCode> {
  const { values, positionals, dialect } = parseCommandLine(args, OPTIONS);
  const [path = '-', ...extra] = positionals;
  const { types: typeList, repeat = false, hex, binary } = values;
  const types = typeList === undefined ? undefined : asUsage(() => parseTypeList(typeList), '--types: ');
  const start = parseInteger('--skip', values.skip ?? '0', 0);
  const format = {
    version: dialect.version,
    littleEndian: parseChoice('--byte-order', values['byte-order'], ['big', 'little']) === 'little',
    singlePrecision: parseChoice('--precision', values.precision, ['double', 'single']) === 'single',
  };
  const isForValues = types !== undefined || format.littleEndian || format.singlePrecision;
  if (extra.length > 0) throw new UsageError(`Expected one file, not ${positionals.length}`);
  if (hex && binary) throw new UsageError('--hex does not go with --binary');
  if (repeat && !types) throw new UsageError('--repeat needs --types');
  if (dialect.framing && isForValues) {
    throw new UsageError('--framing does not go with --types, --byte-order or --precision');
  }
  const request = { start, types, repeats: repeat, format, dialect, isForValues };

  if (path === '-' && terminal.streams.isInteractive) {
    terminal.note('Paste the hex or the setting, then press Enter and Ctrl-D');
  }
  const input = parseInput(await readInput(path, terminal), hex ? 'hex' : binary ? 'binary' : undefined);
  let bytes;
  if ('bytes' in input) {
    ({ bytes } = input);
  } else {
    const wantsBytes = isForValues || start > 0 || dialect.framing !== undefined;
    bytes = bytesInSettings(input.settings, wantsBytes);
    if (!bytes) return printSettings(input.settings, values.json === true, terminal);
  }
  if (bytes.length === 0) throw new Error('The input holds no bytes');
  if (start >= bytes.length) throw new Error(`--skip ${start} leaves none of the ${bytes.length} bytes`);
  terminal.note(`Read ${countOf(bytes.length, 'byte')} as ${input.form}`);

  const decoded = interpret(bytes, request);
  for (const item of decoded.items) terminal.print(values.json ? itemToJson(item) : itemToText(item));
  for (const line of [...decoded.faults, ...decoded.remarks]) terminal.note(line);
  return decoded.faults.length > 0 ? ExitCode.Failure : ExitCode.Success;
}
