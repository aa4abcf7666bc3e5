// The TLS calls of the addon, with arguments that the layers above never give.
import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { cString } from '../../src/engine/native/addon.js';
import { openOpenSsl, Report, type Listener, type OpenSsl } from '../../src/engine/native/openssl.js';
import { certificates } from './certificates.js';

const [NONE, EMPTY] = [Buffer.alloc(0), cString('')];

function open(hear?: (...report: Parameters<Listener>) => unknown) {
  const library = openOpenSsl((...report) => void hear?.(...report)) as OpenSsl;
  const context = library.openContext(0x303, 0, EMPTY, EMPTY);
  const openSession = (isServer: number, ticket = NONE) =>
    library.openSession(context, isServer, 1, 0, EMPTY, NONE, ticket);
  return { library, context, openSession };
}

test('a handle that is closed, unknown or of another kind is refused', () => {
  const { library, context, openSession } = open();
  const session = openSession(0);
  expect(() => library.finish(context)).toThrow(RangeError);
  expect(() => library.trust(context, session)).toThrow(RangeError);
  expect(() => library.trust(context, 1 << 30)).toThrow(RangeError);
  expect(() => library.decrypt(session, NONE, 0, 1, NONE, 0, 0)).toThrow(RangeError);
  library.close(session);
  for (const handle of [session, -1, 1 << 30]) expect(() => library.close(handle)).toThrow(RangeError);
});

test('a listener cannot close the session that is calling it, and its exception comes through', () => {
  const { library, openSession } = open(() => library.close(session));
  const session: number = openSession(0);
  expect(() => library.decrypt(session, NONE, 0, 0, NONE, 0, 0)).toThrow('in use');
  expect(library.close(session)).toBe(0);
});

test('bytes that are damaged or cut short are a failure and no more', () => {
  const failures: string[] = [];
  const { library, context, openSession } = open(
    (kind, _number, text) => kind === Report.Failure && failures.push(text),
  );
  const { certificate, privateKey } = certificates().server;
  const der = certificate.toDer();
  for (const bytes of [
    der.subarray(0, 1),
    der.subarray(0, -1),
    Buffer.concat([der, der.subarray(0, 9)]),
    randomBytes(300),
  ]) {
    const results = [
      library.openCertificates(bytes),
      library.verify(context, bytes),
      library.identify(context, bytes, privateKey.toDer()),
      library.identify(context, der, bytes),
      library.readPkcs12(bytes, EMPTY),
    ];
    expect(results).toEqual([-1, -1, -1, -1, -1]);
    expect(library.close(openSession(0, Buffer.from(bytes)))).toBe(0);
  }
  expect([library.verify(context, NONE), library.identify(context, NONE, NONE)]).toEqual([-1, -1]);
  expect([library.encrypt(openSession(0), der, 0, 1, NONE), failures.length]).toEqual([-1, 23]);
});

test('ciphertext that does not fit its target is reported in order', () => {
  const wire: Buffer[] = [];
  const { library, context, openSession } = open(
    (kind, _number, _text, bytes) => kind === Report.Ciphertext && wire.push(bytes),
  );
  const { certificate, privateKey } = certificates().server;
  library.identify(context, certificate.toDer(), privateKey.toDer());
  const [client, server, target] = [openSession(0), openSession(1), Buffer.alloc(200_000)];
  const deliver = (session: number) => {
    const input = Buffer.concat(wire.splice(0));
    return target.subarray(0, library.decrypt(session, input, 0, input.length, target, 0, target.length));
  };
  for (const session of [client, server, client, server, client]) deliver(session);
  const [data, small] = [randomBytes(100_000), Buffer.alloc(40_000)];
  const count = library.encrypt(client, data, 0, data.length, small);
  wire.push(small.subarray(0, count));
  expect([wire.length > 1, deliver(server).equals(data)]).toEqual([true, true]);
});
