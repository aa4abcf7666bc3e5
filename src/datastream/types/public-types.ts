import type { ParameterTypes } from '../../core/type-text.js';
import type { QVariant } from '../values/qvariant.js';
import type { Mapped, Side } from './type-table.js';

/** What reading the named C++ type gives. */
export type ValueOf<Name extends string> = Mapped<Name, 'value', QVariant>;

/** What may be written as the named C++ type. */
export type InputOf<Name extends string> = Mapped<Name, 'input', unknown>;

/** What `toJS()` gives for the named C++ type. */
export type PlainOf<Name extends string> = Mapped<Name, 'plain', unknown>;

type MappedAll<Names extends string[], S extends Side> = {
  [Index in keyof Names]: Mapped<Names[Index], S, unknown>;
};

/** The arguments that a slot with this signature gets, as `toJS()` values; `unknown[]` if the text is no signature. */
export type ArgumentsOf<Signature extends string> = MappedAll<ParameterTypes<Signature>, 'plain'>;

/** The arguments that may be sent under this signature; `unknown[]` if the text is no signature. */
export type InputsOf<Signature extends string> = MappedAll<ParameterTypes<Signature>, 'input'>;

/** What a signal with this signature may be emitted with: `ArgumentsOf`, and a safe integer in place of a bigint. */
export type EmittedOf<Signature extends string> = MappedAll<ParameterTypes<Signature>, 'emitted'>;
