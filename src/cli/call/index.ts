import { parseSignature } from '../../core/signature.js';
import type { QVariant } from '../../datastream/values/qvariant.js';
import { parseArguments } from '../arguments/index.js';
import { UsageError, type ExitCode } from '../errors.js';
import { serializerFor } from '../frames.js';
import { asUsage, parseCommandLine, parseCount, parseEndpoint, parseInteger, parseLocalName } from '../options.js';
import { routeWarnings } from '../rpc-reporting.js';
import type { Terminal } from '../terminal.js';
import { parseTypeList } from '../type-names.js';
import { Caller, type CallPlan } from './caller.js';

const OPTIONS = {
  count: { type: 'string' },
  request: { type: 'boolean' },
  timeout: { type: 'string' },
  types: { type: 'string' },
  verbatim: { type: 'boolean' },
  wait: { type: 'string' },
} as const;

function argumentsFor(name: string, typeList: string | undefined, isVerbatim: boolean, words: string[]): QVariant[] {
  const signature = parseSignature(name);
  if (!signature && !isVerbatim && /[()]/.test(name)) {
    throw new UsageError(`'${name}' is no signature. To send it as it is, add --verbatim`);
  }
  if (typeList === undefined) return parseArguments(name, signature?.parameters, words);
  if (signature && !isVerbatim) throw new UsageError('A signature has its own types: drop --types, or add --verbatim');
  const types = asUsage(() => parseTypeList(typeList), '--types: ');
  return parseArguments(name, types, words);
}

function parsePlan(args: string[]): CallPlan {
  const { values, positionals, dialect } = parseCommandLine(args, OPTIONS);
  const [where, name, ...words] = positionals;
  if (where === undefined || !name?.trim()) throw new UsageError('Expected HOST:PORT and the name of a call');
  if (values.request && (values.verbatim ?? values.wait ?? values.count) !== undefined) {
    throw new UsageError('--request does not go with --verbatim, --wait or --count');
  }
  const plan: CallPlan = {
    target: parseLocalName(where) ?? parseEndpoint(where, 1),
    where,
    name,
    args: argumentsFor(name, values.types, values.verbatim === true, words),
    dialect,
    manner: values.request ? 'request' : values.verbatim ? 'verbatim' : 'call',
    count: parseCount(values.count),
    wait: parseInteger('--wait', values.wait ?? '1000', -1),
    timeout: parseInteger('--timeout', values.timeout ?? '10000', -1),
    json: values.json === true,
  };
  // Whatever the framing or the version cannot carry is refused before there is a connection.
  asUsage(() => serializerFor(dialect).serialize(name, values.request ? [plan.args] : plan.args));
  return plan;
}

/** `qtnet call`: sends one call, and prints what comes back. */
export function call(args: string[], terminal: Terminal): Promise<ExitCode> {
  const plan = parsePlan(args);
  routeWarnings(terminal);
  return new Caller(plan, terminal).run();
}
