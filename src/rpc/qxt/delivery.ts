// Hands a decoded call to its slots. Nothing that a slot throws or rejects with gets past here.
import { nextTurn } from '../../core/event-loop.js';
import { kLifecycle, Lifecycle } from '../../core/internal.js';
import { swapSlotGuard } from '../../core/signal.js';
import { explainUnboundMethod } from '../../core/unbound-method.js';
import { metaType, rereadAs, type MetaType, type QVariant } from '../../datastream/wire.js';
import { quoted } from '../errors.js';
import { fail, isThenable, refuse, type Failure } from '../guarded-slots.js';
import type { Link } from '../link.js';
import { fits, Parameter, parameterTexts, typesOf } from './method.js';
import { QUEUED, SINGLE_SHOT, type Attachment, type Route, type SlotTable } from './slot-table.js';

function refuseTypes(link: Link, route: Route, expected: readonly Parameter[], types: readonly (MetaType | null)[]) {
  const names = types.map((type) => type?.name ?? 'invalid');
  return refuse(link, `${quoted(route.name)} takes (${expected.join()}), but came with (${names.join()})`);
}

/** Also answers for the slots of the signals that this emits. Those of a signal that is the slot can fail the call. */
function run(link: Link, { target, receiver, route }: Attachment, args: unknown[]): unknown {
  let failure: Failure | undefined;
  const outer = swapSlotGuard((error) => (failure = fail(link, route.name, error)));
  try {
    if (typeof target === 'function') return target.apply(receiver, args);
    target.emit(...args);
    return failure;
  } finally {
    swapSlotGuard(outer);
  }
}

async function runLater(link: Link, slot: Attachment, args: unknown[]): Promise<unknown> {
  await nextTurn();
  return slot.receiver?.[kLifecycle] === Lifecycle.Destroyed ? undefined : run(link, slot, args);
}

/** Gives the slot's result or a Failure, or a promise of either that never rejects. */
function invoke(table: SlotTable, link: Link, slot: Attachment, args: unknown[]): unknown {
  if (slot.type & SINGLE_SHOT) table.detach(slot);
  try {
    const result = slot.type & QUEUED ? runLater(link, slot, args) : run(link, slot, args);
    return result !== undefined && isThenable(result) ? guard(link, slot, result) : result;
  } catch (error) {
    return failSlot(link, slot, error);
  }
}

function guard(link: Link, slot: Attachment, result: PromiseLike<unknown>): Promise<unknown> {
  return Promise.resolve(result).catch((error: unknown) => failSlot(link, slot, error));
}

function failSlot(link: Link, { target, receiver, route }: Attachment, error: unknown): Failure {
  return fail(
    link,
    route.name,
    !receiver && typeof target === 'function' ? explainUnboundMethod(error, target) : error,
  );
}

/**
 * For a route that `isPlain`. `args` starts with the client id, if there is one; `types` has `count` in use. Gives what
 * `invoke` gave for the last slot.
 */
export function deliverPlain(
  table: SlotTable,
  link: Link,
  route: Route,
  args: unknown[],
  types: readonly (MetaType | null)[],
  count: number,
): unknown {
  const { parameters } = route;
  if (parameters) {
    if (!fits(parameters, types, count, link.clientId !== null)) {
      return refuseTypes(link, route, parameters, types.slice(0, count));
    }
    if (count > parameters.length) args.length = parameters.length;
  }
  let result;
  for (const slot of route.slots) if (slot.isAttached) result = invoke(table, link, slot, args);
  return result;
}

/** For any route. Gives what `invoke` gave for each slot. */
export function deliver(table: SlotTable, link: Link, route: Route, variants: readonly QVariant[]): unknown[] {
  const isServer = link.clientId !== null;
  const types = typesOf(variants);
  if (route.parameters && !fits(route.parameters, types, types.length, isServer)) {
    return [refuseTypes(link, route, route.parameters, types)];
  }
  const results = [];
  for (const slot of route.slots) {
    if (!slot.isAttached) continue;
    try {
      const parameters = route.isTypedBy(slot.target) ? signalParameters(slot.target.signature, isServer) : null;
      if (parameters && !fits(parameters, types, types.length, isServer)) {
        results.push(refuseTypes(link, route, parameters, types));
        continue;
      }
      const taken = variants.slice(0, (parameters ?? route.parameters)?.length);
      const texts = slot.nullableTypes ?? parameters?.map(String);
      const args = slot.wantsVariants ? taken : taken.map((variant, i) => toArgument(variant, texts?.[i]));
      results.push(invoke(table, link, slot, isServer ? [link.clientId, ...args] : args));
    } catch (error) {
      results.push(fail(link, route.name, error));
    }
  }
  return results;
}

function toArgument(variant: QVariant, type = ''): unknown {
  return type.includes('?') ? rereadAs(variant, metaType(type), true) : variant.toJS();
}

/** On a server the first parameter takes the client id. */
function signalParameters(signature: string, isServer: boolean): Parameter[] | null {
  const texts = parameterTexts(signature)?.slice(isServer ? 1 : 0);
  return texts?.map((text) => new Parameter(text)) ?? null;
}
