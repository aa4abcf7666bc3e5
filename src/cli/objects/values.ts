// Between words and the values of a host's types.
import { QObject } from '../../core/qobject.js';
import type { RemoteEnum, RemoteMetaObject } from '../../rpc/remote-objects/interface-types.js';
import { isOpaque } from '../../rpc/remote-objects/types/pod-containers.js';
import { parseValue, type AnnouncedTypes } from '../arguments/index.js';
import { toJson, toText } from '../notation.js';
import { asUsage } from '../options.js';

function announcedIn({ enums, pods }: RemoteMetaObject): AnnouncedTypes {
  return {
    keysOf: (type) => enums.find(({ name }) => name === type)?.keys,
    fieldsOf(type) {
      const pod = pods.find(({ name }) => name === type);
      return pod && Object.fromEntries(pod.fields.map((field) => [field.name, field.type]));
    },
  };
}

/** Throws UsageError, which starts with `what`. */
export function parseWord(word: string, type: string, meta: RemoteMetaObject, what: string): unknown {
  // The library tells the POD in a container that Qt 6 does not name by the fields in the JSON.
  const readAs = isOpaque(type) ? 'QJsonValue' : type;
  return asUsage(() => parseValue(readAs, word, announcedIn(meta)), `${what} (${type}): `);
}

function keysOf(value: number, { keys, flagsOf }: RemoteEnum): string[] {
  const entries = Object.entries(keys);
  const exact = entries.find(([, each]) => each === value);
  if (exact || flagsOf === undefined) return exact ? [exact[0]] : [];
  const set = entries.filter(([, each]) => each !== 0 && (value & each) === each);
  return set.reduce((all, [, each]) => all | each, 0) === (value | 0) ? set.map(([key]) => key) : [];
}

/** An enum is followed by its key. A child object or a model is only mentioned. */
export function valueText(value: unknown, type: string, { enums }: RemoteMetaObject): string {
  if (value instanceof QObject) return type === 'QAbstractItemModel*' ? 'a model' : 'an object';
  const declared = enums.find(({ name }) => name === type);
  const keys = declared && typeof value === 'number' ? keysOf(value, declared) : [];
  return toText(value) + (keys.length > 0 ? ` (${keys.join('|')})` : '');
}

export function valueJson(value: unknown): unknown {
  return value instanceof QObject ? {} : toJson(value ?? null);
}
