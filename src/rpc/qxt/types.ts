import type { ParameterTypes } from '../../core/type-text.js';
import type { ArgumentsOf, InputsOf } from '../../datastream/types/public-types.js';
import type { QVariant } from '../../datastream/values/qvariant.js';

/**
 * Tells TypeScript whether a service is a client or a server. A server's slots get the client's id as their first
 * argument.
 */
export type QxtRPCRole = 'client' | 'server';

type OrVariants<Inputs extends unknown[]> = { [Index in keyof Inputs]: Inputs[Index] | QVariant };

/** The arguments that a call may have: the types in its signature, or anything if the name is not a signature. */
export type CallArguments<Name extends string> = OrVariants<InputsOf<Name>>;

/** `Args`, after the client id on a server. */
export type SlotArguments<Role extends QxtRPCRole, Args extends unknown[]> = Role extends 'server'
  ? [clientId: number, ...args: Args]
  : Args;

/** Declared through a method, so that the function may narrow its parameters. */
type TrustingSlot<Args extends unknown[]> = { slot(...args: Args): unknown }['slot'];

type FunctionOrSignal<Slot> = Slot | { emit: Slot };

/**
 * A slot for calls of a given name. If the name is not a signature, the arguments are not checked, and the slot may
 * declare any types.
 */
export type RemoteSlot<Role extends QxtRPCRole, Name extends string> = FunctionOrSignal<
  string[] extends ParameterTypes<Name>
    ? TrustingSlot<SlotArguments<Role, unknown[]>>
    : (...args: SlotArguments<Role, ArgumentsOf<Name>>) => unknown
>;

/** A slot that gets the arguments as they were on the wire. */
export type VariantSlot<Role extends QxtRPCRole> = (...args: SlotArguments<Role, QVariant[]>) => unknown;

/** Pass this to `request` in place of the name, to set a timeout or an AbortSignal. */
export interface RequestOptions<Name extends string = string> {
  /** The name to call. */
  name: Name;
  /** Milliseconds to wait for the answer, or -1 for ever; `requestTimeout()` by default. */
  timeout?: number | undefined;
  /** Aborting it rejects the request with its reason. The remote slot runs on. */
  signal?: AbortSignal | undefined;
}
