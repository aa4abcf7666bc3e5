import type { ParameterTypes } from '../../core/type-text.js';
import type { ArgumentsOf, InputsOf } from '../../datastream/types/public-types.js';
import type { QVariant } from '../../datastream/values/qvariant.js';

/** Which slots a service has, for the compiler only: a server's get the client id first. */
export type QxtRPCRole = 'client' | 'server';

type OrVariants<Inputs extends unknown[]> = { [Index in keyof Inputs]: Inputs[Index] | QVariant };

/** What may be sent under a name: the types of its signature, or anything if it is none. */
export type CallArguments<Name extends string> = OrVariants<InputsOf<Name>>;

/** `Args`, after the client id on a server. */
export type SlotArguments<Role extends QxtRPCRole, Args extends unknown[]> = Role extends 'server'
  ? [clientId: number, ...args: Args]
  : Args;

/** Declared through a method, so that the function may narrow its parameters. */
type TrustingSlot<Args extends unknown[]> = { slot(...args: Args): unknown }['slot'];

type FunctionOrSignal<Slot> = Slot | { emit: Slot };

/** A slot for a name. Nothing checks the arguments of a name that is no signature, so its slot may declare any types. */
export type RemoteSlot<Role extends QxtRPCRole, Name extends string> = FunctionOrSignal<
  string[] extends ParameterTypes<Name>
    ? TrustingSlot<SlotArguments<Role, unknown[]>>
    : (...args: SlotArguments<Role, ArgumentsOf<Name>>) => unknown
>;

/** A slot that gets the arguments as they were on the wire. */
export type VariantSlot<Role extends QxtRPCRole> = (...args: SlotArguments<Role, QVariant[]>) => unknown;

/** Stands in place of the name of a `request`. */
export interface RequestOptions<Name extends string = string> {
  /** The name to call. */
  name: Name;
  /** Milliseconds to wait for the answer, or -1 for ever; `requestTimeout()` by default. */
  timeout?: number | undefined;
  /** Aborting it rejects the request with its reason. The remote slot runs on. */
  signal?: AbortSignal | undefined;
}
