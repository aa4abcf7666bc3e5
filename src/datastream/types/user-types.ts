import { types } from 'node:util';
import { describe } from '../../core/checks.js';
import { InnerInput, InnerOutput, StreamState } from '../backend.js';
import { defineCodec, isPlainObject, OBJECT_COST, type Codec } from '../codecs/codec.js';
import { structCodec } from '../codecs/records.js';
import { BudgetExceeded } from '../decode-budget.js';
import { Status } from '../format.js';
import { innerStream, type QDataStream } from '../qdatastream.js';
import { Reader } from '../reader.js';
import { deeper, type Writer } from '../writer.js';
import { metaType, setUserType, userTypeName } from './meta-types.js';

/**
 * How to read and write a type of your own, like `operator>>` and `operator<<` in C++. Do not keep the stream after
 * returning.
 */
export interface StreamOperators<T> {
  /**
   * Reads one value. It may be called again when the data turns out to be incomplete, so it should have no side
   * effects.
   */
  read(stream: QDataStream): T;
  /** Writes one value. */
  write(stream: QDataStream, value: T): void;
}

/**
 * Makes a type of your own known by name. For a struct, give its fields in the order in which C++ streams them. For an
 * alias, give the other type's name, such as `'int'` for an enum. Register the types of the fields first; a struct may
 * contain itself inside a container. A registered type replaces a built-in one of the same name.
 */
export function qRegisterMetaType(typeName: string, definition: Readonly<Record<string, string>> | string): void {
  const name = userTypeName(typeName);
  if (typeof definition === 'string') setUserType(name, metaType(definition).codec);
  else if (isPlainObject(definition)) registerStruct(name, definition);
  else throw new TypeError(`A type is defined by its fields or by a type name, not by ${describe(definition)}`);
}

/** Registers a type that is read and written by functions. */
export function qRegisterMetaTypeStreamOperators<T>(typeName: string, operators: StreamOperators<T>): void {
  const name = userTypeName(typeName);
  const given = operators as Partial<StreamOperators<T>> | null;
  if (typeof given?.read !== 'function' || typeof given.write !== 'function') {
    throw new TypeError(`Stream operators are a read and a write function, not ${describe(operators)}`);
  }
  const read = (reader: Reader): unknown => readWith(reader, name, operators);
  const codec = defineCodec<unknown>({
    name,
    minSize: 0,
    cost: 2 * OBJECT_COST,
    read,
    write: (writer, value) => writeWith(writer, name, operators, value as T),
    normalize: (value) => value,
    empty: () => emptyOf(read),
  });
  setUserType(name, codec);
}

function registerStruct(name: string, definition: Readonly<Record<string, string>>): void {
  const index = Object.keys(definition).find((key) => /^(0|[1-9]\d*)$/.test(key));
  if (index !== undefined) throw new TypeError(`A field cannot be named ${index}: JavaScript would reorder it`);
  // Fields that refer to the struct get this object, which is completed once they are known.
  const self = structCodec(name, []);
  self.compare = undefined;
  let widen: Codec['widen'];
  self.widen = (value) => (widen ? widen(value) : value);
  self.empty = () => {
    throw new TypeError(`${name} can hold itself only inside a container`);
  };
  const previous = setUserType(name, self);
  try {
    const fields = Object.entries(definition).map(([key, type]) => ({ key, codec: metaType(type).codec }));
    const codec = structCodec(name, fields);
    codec.empty();
    widen = codec.widen;
    // The C++ type may order its keys in any way, so they stay as they are given.
    Object.assign(self, codec, { compare: undefined });
    setUserType(name, self);
  } catch (error) {
    setUserType(name, previous);
    throw error;
  }
}

let emptyDepth = 0;

/** What the operator makes of no data. One that reads its own type would go on for ever, so that is cut off. */
function emptyOf(read: (reader: Reader) => unknown): unknown {
  if (emptyDepth >= 4) return undefined;
  emptyDepth++;
  try {
    return read(new Reader());
  } finally {
    emptyDepth--;
  }
}

function readWith(reader: Reader, name: string, operators: StreamOperators<unknown>): unknown {
  const { plain } = reader;
  const hasEntered = reader.enter();
  const state = new StreamState();
  state.format = reader.format;
  state.allocationLimit = reader.allocationLimit;
  state.fail(reader.status, '');
  reader.plain = false;
  try {
    return operators.read(innerStream(new InnerInput(reader), state));
  } catch (error) {
    if (error instanceof BudgetExceeded) throw error;
    const reason = types.isNativeError(error) ? error.message : describe(error);
    state.fail(Status.ReadCorruptData, `The read operator of ${name} threw: ${reason}`);
    return undefined;
  } finally {
    if (state.status !== Status.Ok) reader.fail(state.status, state.error);
    reader.format = state.format;
    reader.plain = plain;
    if (hasEntered) reader.depth--;
  }
}

function writeWith<T>(writer: Writer, name: string, operators: StreamOperators<T>, value: T): void {
  const state = new StreamState();
  state.format = writer.format;
  writer.depth = deeper(writer.depth);
  operators.write(innerStream(new InnerOutput(writer), state), value);
  if (state.status !== Status.Ok) throw new RangeError(`The write operator of ${name} failed: ${state.error}`);
  writer.format = state.format;
  writer.depth--;
}
