import { readFileSync } from 'node:fs';
import * as qtnet from 'qtnet';
import { expect, test } from 'vitest';

const rows = readFileSync(new URL('data/api.txt', import.meta.url), 'utf8')
  .split('\n')
  .filter((line) => line !== '' && !line.startsWith('#'))
  .map((line) => {
    const [owner = '', kind = '', ...names] = line.split(/:? /);
    return { owner, kind, names };
  });

const exported = qtnet as unknown as Record<string, (new () => object) & Record<string, unknown>>;

test.for(rows)('$owner has its $kind', ({ owner, kind, names }) => {
  const isPresent = (name: string): boolean => {
    if (owner === 'exports') return typeof exported[name] === 'function';
    const type = exported[owner];
    if (!type) return false;
    if (kind === 'statics') return type[name] !== undefined;
    const instance = kind === 'signals' ? makeInstance(owner, type) : (type.prototype as object);
    const member: unknown = Reflect.get(instance, name);
    return kind === 'signals' ? member instanceof qtnet.Signal : typeof member === 'function';
  };
  expect(names.filter((name) => !isPresent(name))).toEqual([]);
});

function makeInstance(owner: string, type: new () => object): object {
  if (owner === 'QSocketNotifier') return new qtnet.QSocketNotifier(-1, qtnet.QSocketNotifier.Read);
  return owner === 'QAbstractSocket' ? new qtnet.QTcpSocket() : new type();
}
