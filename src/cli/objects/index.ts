import { parseAddress } from '../../rpc/remote-objects/address.js';
import type { RemoteObjectInfo } from '../../rpc/remote-objects/interface-types.js';
import { ExitCode, UsageError } from '../errors.js';
import { nameText } from '../notation.js';
import { asUsage, defineTypes, parseChoice, parseCount, parseInteger, parseOwnOptions } from '../options.js';
import { routeWarnings } from '../rpc-reporting.js';
import type { Terminal } from '../terminal.js';
import { definePod } from '../type-names.js';
import { call, get, set } from './actions.js';
import { describe } from './describe.js';
import { placeOf, type Place } from './members.js';
import { MODEL_CLASS, printRows } from './models.js';
import { Visit, type Context, type Host } from './visit.js';
import { watch } from './watch.js';

const OPTIONS = {
  count: { type: 'string' },
  define: { type: 'string', multiple: true },
  json: { type: 'boolean' },
  pod: { type: 'string', multiple: true },
  timeout: { type: 'string' },
} as const;

interface Action {
  readonly run: (root: Place, context: Context, words: string[]) => Promise<void>;
  readonly usage: string;
  readonly fewestWords: number;
  readonly mostWords: number;
}

const ACTIONS = {
  get: { run: get, usage: 'get [PROPERTY]', fewestWords: 0, mostWords: 1 },
  set: { run: set, usage: 'set PROPERTY VALUE', fewestWords: 2, mostWords: 2 },
  call: { run: call, usage: 'call METHOD [ARGUMENT...]', fewestWords: 1, mostWords: Infinity },
  watch: { run: watch, usage: 'watch [SIGNAL...]', fewestWords: 0, mostWords: Infinity },
} satisfies Record<string, Action>;

/** Also takes the `HOST:PORT` of the other commands. */
function parseHost(where: string | undefined): Host {
  const url =
    where !== undefined && /^[^/]+:\d+$/.test(where) && !where.startsWith('local:') ? `tcp://${where}` : where;
  const address = url === undefined || /^tcp:(?!.*:0*[1-9]\d*\/?$)/i.test(url) ? null : parseAddress(url);
  if (where !== undefined && address) return { where, address };
  throw new UsageError(
    `Expected tcp://HOST:PORT, local:NAME or localabstract:NAME${where === undefined ? '' : `, not '${where}'`}`,
  );
}

function parseAction([verb, ...words]: string[]): (root: Place, context: Context) => Promise<void> {
  const name = parseChoice('The word after the object', verb, ['get', 'set', 'call', 'watch']);
  if (name === undefined) return describe;
  const { run, usage, fewestWords, mostWords }: Action = ACTIONS[name];
  if (words.length < fewestWords || words.length > mostWords) throw new UsageError(`Expected URL NAME ${usage}`);
  return (root, context) => run(root, context, words);
}

function printList(list: readonly RemoteObjectInfo[], json: boolean, terminal: Terminal): void {
  for (const { name, typeName, signature } of list.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    const text = typeName === '' ? nameText(name) : `${nameText(name)} (class ${nameText(typeName)})`;
    terminal.print(json ? JSON.stringify({ name, typeName, signature }) : text);
  }
  if (list.length === 0) terminal.note('The host offers no objects');
}

/** `qtnet objects`: lists the objects of a host of Qt Remote Objects, or describes or uses one. */
export async function objects(args: string[], terminal: Terminal): Promise<ExitCode> {
  const { values, positionals } = parseOwnOptions(args, OPTIONS);
  const [where, name, ...rest] = positionals;
  const host = parseHost(where);
  const act = parseAction(rest);
  const { json = false } = values;
  const count = parseCount(values.count);
  const timeout = parseInteger('--timeout', values.timeout ?? '10000', -1);
  if (count !== Infinity && rest[0] !== 'watch' && rest[0] !== 'get')
    throw new UsageError('--count goes with watch or get');
  terminal.typeOptions = '--pod if it is a POD of a .rep file, and otherwise with --define';
  defineTypes(values.define);
  const pods = (values.pod ?? []).map((text) => asUsage(() => definePod(text), '--pod: '));

  routeWarnings(terminal);
  const visit = new Visit(host, timeout, terminal);
  try {
    const context = { visit, terminal, json, count, pods };
    if (name === undefined) printList(await visit.list(), json, terminal);
    else if ((await visit.find(name)).typeName !== MODEL_CLASS) await act(placeOf(await visit.acquire(name)), context);
    else if (rest.join(' ') === 'get') await printRows(visit.acquireModel(name), context);
    else throw new UsageError(`'${name}' is a model, which can only be read: put 'get' after its name`);
    return visit.hasFaults ? ExitCode.Failure : ExitCode.Success;
  } finally {
    visit.close();
  }
}
