// The actions `get`, `set` and `call`.
import { isSameValue } from '../../datastream/values/equality.js';
import { messageOf, quoted } from '../../rpc/errors.js';
import type { RemoteMetaMethod, RemoteMetaProperty } from '../../rpc/remote-objects/interface-types.js';
import { UsageError } from '../errors.js';
import { countOf, nameText } from '../notation.js';
import { asUsage } from '../options.js';
import { asPropertyValue, childOf, findOverloads, findProperty, locate, pushMethodOf, type Place } from './members.js';
import { modelOf, printRows } from './models.js';
import { parseWord, valueJson, valueText } from './values.js';
import { nextOf, type Context } from './visit.js';

function printProperty(
  { terminal, json }: Context,
  place: Place,
  property: RemoteMetaProperty,
  isNamed: boolean,
): void {
  const { type } = property;
  const name = place.prefix + property.name;
  const value = place.replica.property(property.name);
  if (json) terminal.print(JSON.stringify({ name, type, value: valueJson(value) }));
  else terminal.print(`${isNamed ? `${nameText(name)} = ` : ''}${valueText(value, type, place.meta)}`);
}

function printAll(context: Context, place: Place): void {
  for (const property of place.meta.properties) {
    try {
      const child = childOf(place, property);
      if (child) printAll(context, child);
      else printProperty(context, place, property, true);
    } catch (error) {
      context.visit.hasFaults = true;
      context.terminal.note(messageOf(error));
    }
  }
}

export async function get(root: Place, context: Context, [path]: string[]): Promise<void> {
  if (path === undefined) {
    printAll(context, root);
    return;
  }
  const [place, name] = locate(root, path);
  const property = findProperty(place, name);
  const child = childOf(place, property);
  const model = modelOf(place, property);
  if (model) await printRows(model, context);
  else if (child) printAll(context, child);
  else printProperty(context, place, property, false);
}

export async function set(root: Place, context: Context, [path = '', word = '']: string[]): Promise<void> {
  const [place, name] = locate(root, path);
  const { replica, meta } = place;
  const property = findProperty(place, name);
  const { kind, type, notifySignal } = property;
  if (kind !== 'value')
    throw new UsageError(
      `${quoted(path)} holds ${kind === 'model' ? 'a model' : 'an object'}, which only its source can replace`,
    );
  if (notifySignal === null) throw new UsageError(`${quoted(path)} is constant`);

  const value = parseWord(word, type, meta, 'The value');
  const wanted = asUsage(() => asPropertyValue(place, name, value), `The value (${type}): `);
  const isWanted = (): boolean => isSameValue(replica.property(name), wanted);
  const push = pushMethodOf(meta, property);
  const changed = nextOf(replica.signal(notifySignal));
  void asUsage(() => (push ? replica.invoke(push.signature, value) : replica.setProperty(name, value)));
  // A source tells of no change if the value is the one that it has.
  if (isWanted()) await context.visit.takeLeave();
  else
    await context.visit.wait(
      changed,
      `${quoted(path)} did not change`,
      'It may be read-only, or the source refused the value',
    );
  printProperty(context, place, property, false);
  if (!isWanted()) context.terminal.note(`${quoted(path)} has changed, but not to the value that was given`);
}

function chooseMethod(place: Place, text: string, count: number): RemoteMetaMethod {
  const overloads = findOverloads(place, 'method', text);
  const [method, other] = overloads.filter(({ parameters }) => parameters.length === count);
  if (method && !other) return method;
  const signatures = overloads.map(({ signature }) => quoted(signature)).join(' or ');
  throw new UsageError(
    method ? `Name one overload: ${signatures}` : `${signatures} cannot be called with ${countOf(count, 'argument')}`,
  );
}

export async function call(
  root: Place,
  { visit, terminal, json }: Context,
  [path = '', ...words]: string[],
): Promise<void> {
  const [place, text] = locate(root, path);
  const { replica, meta } = place;
  const { name, signature, parameters, returnType } = chooseMethod(place, text, words.length);
  const args = parameters.map(({ type }, index) => parseWord(words[index] ?? '', type, meta, `Argument ${index + 1}`));
  const answer = asUsage(() => replica.invoke(signature, ...args));
  if (!answer) return visit.takeLeave();
  const result = await visit.wait(answer, `${quoted(name)} gave no result`).catch((error: unknown) => {
    throw error instanceof TypeError || error instanceof RangeError ? new UsageError(error.message) : error;
  });
  terminal.print(
    json ? JSON.stringify({ type: returnType, result: valueJson(result) }) : valueText(result, returnType, meta),
  );
}
