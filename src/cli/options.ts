// The parts of a command line that the commands share. Whatever is wrong with one throws UsageError.
import { parseArgs, type ParseArgsConfig } from 'node:util';
import { QDataStream } from '../datastream/qdatastream.js';
import { NEWEST_VERSION, QT_4_0 } from '../datastream/wire.js';
import { messageOf } from '../rpc/errors.js';
import { UsageError } from './errors.js';
import type { Dialect } from './frames.js';
import { defineType, withNearestType } from './type-names.js';

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<Own extends Options> = ReturnType<typeof parseArgs<{ options: Own; allowPositionals: true }>>;

const SHARED_OPTIONS = {
  define: { type: 'string', multiple: true },
  framing: { type: 'string' },
  json: { type: 'boolean' },
  'stream-version': { type: 'string' },
} as const;

const NEGATIVE_NUMBER = /^-(\.?\d|inf(inity)?$)/i;
/** Hides a minus sign from `parseArgs`. No real argument can hold it. */
const MASK = '\0';
const LONGEST_TIMER = 2 ** 31 - 1;

function unmask(text: string): string {
  return text.startsWith(MASK) ? text.slice(1) : text;
}

/** Runs `action`, and blames the command line for what it throws. */
export function asUsage<T>(action: () => T, context = ''): T {
  try {
    return action();
  } catch (error) {
    throw new UsageError(context + withNearestType(messageOf(error)));
  }
}

/** Parses these options alone. A negative number counts as a value. */
export function parseOwnOptions<const Own extends Options>(args: string[], own: Own): Parsed<Own> {
  const masked = args.map((arg) => (NEGATIVE_NUMBER.test(arg) ? MASK + arg : arg));
  const { values, positionals } = parseStrictly(masked, own);
  for (const [name, value] of Object.entries(values)) if (typeof value === 'string') values[name] = unmask(value);
  return { values, positionals: positionals.map(unmask) } as Parsed<Own>;
}

/** Registers the types of `--define`. */
export function defineTypes(definitions: readonly string[] = []): void {
  for (const definition of definitions) asUsage(() => defineType(definition), '--define: ');
}

/** Parses the options of the commands that read streams and a command's own, and registers the types of `--define`. */
export function parseCommandLine<const Own extends Options>(
  args: string[],
  own: Own,
): Parsed<Own & typeof SHARED_OPTIONS> & { dialect: Partial<Dialect> } {
  const parsed = parseOwnOptions(args, { ...own, ...SHARED_OPTIONS });
  const shared = parsed.values as Parsed<typeof SHARED_OPTIONS>['values'];
  defineTypes(shared.define);
  const dialect = {
    framing: parseChoice('--framing', shared.framing, ['length', 'line']),
    version: parseStreamVersion(shared['stream-version']),
  };
  return { ...parsed, dialect };
}

function parseStrictly(args: string[], options: Options): { values: Record<string, unknown>; positionals: string[] } {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const message = messageOf(error).replaceAll('\n', ' ');
    const isVersion = 'stream-version' in options && message.startsWith("Unknown option '--version'");
    throw new UsageError(isVersion ? 'The version of the format is set with --stream-version' : message);
  }
}

export function parseChoice<const Choice extends string>(
  option: string,
  text: string | undefined,
  choices: readonly Choice[],
): Choice | undefined {
  const choice = choices.find((each) => each === text);
  if (choice !== undefined || text === undefined) return choice;
  throw new UsageError(`${option} must be ${choices.join(' or ')}, not '${text}'`);
}

export function parseInteger(what: string, text: string, min: number, max = LONGEST_TIMER): number {
  const value = /^(-?\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  throw new UsageError(`${what} must be an integer from ${min} to ${max}, not '${text}'`);
}

export function parseCount(text: string | undefined): number {
  return text === undefined ? Infinity : parseInteger('--count', text, 1);
}

/** `19`, `5.15` or `Qt_5_15`. */
function parseStreamVersion(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const release = /^(?:qt[ _]?)?(\d)[._](\d+)(?:\.\d+)?$/i.exec(text);
  const version: unknown = release ? Reflect.get(QDataStream, `Qt_${release.slice(1).join('_')}`) : Number(text);
  if (typeof version === 'number' && Number.isInteger(version) && version >= QT_4_0 && version <= NEWEST_VERSION) {
    return version;
  }
  throw new UsageError(
    `--stream-version must be from ${QT_4_0} to ${NEWEST_VERSION}, or a Qt release such as 5.15, not '${text}'`,
  );
}

/** Where a local server is. */
export interface LocalName {
  readonly serverName: string;
  readonly isAbstract: boolean;
}

/** `local:NAME` or `localabstract:NAME`, as Qt's URLs have them. Null for any other text, and for a host and port such as `local:80`. */
export function parseLocalName(text: string): LocalName | null {
  const [, scheme, serverName] = /^(local|localabstract):(?!\d+$)(.*)$/s.exec(text) ?? [];
  if (serverName === '') throw new UsageError(`Expected a name after '${text}'`);
  return serverName === undefined ? null : { serverName, isAbstract: scheme === 'localabstract' };
}

/** `HOST:PORT`, with an IPv6 address in brackets. */
export function parseEndpoint(text: string, lowestPort: number): { host: string; port: number } {
  const [, bracketed, plain, port] = /^(?:\[([^\]]+)\]|([^:[\]]+)):([^:@]*)$/.exec(text) ?? [];
  const host = bracketed ?? plain;
  if (host === undefined || port === undefined) {
    throw new UsageError(`Expected HOST:PORT, such as localhost:4000 or [::1]:4000, not '${text}'`);
  }
  return { host, port: parseInteger('The port', port, lowestPort, 0xffff) };
}
