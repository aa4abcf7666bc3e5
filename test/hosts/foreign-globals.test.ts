import { runInNewContext, runInThisContext } from 'node:vm';
import { QDataStream, QNetworkRequest, QTimer, QVariant } from 'qtnet';
import { expect, test, vi } from 'vitest';
import { passes } from '../support/events.js';
import { runNode } from '../support/processes.js';
import { defer, own } from '../support/scope.js';
import { connectedPair } from '../support/sockets.js';

const kinds = ["node:test's mocks", 'a stopped clock', "a DOM's globals"];

test.for(kinds.flatMap((kind) => [[kind, 'before'] as const, [kind, 'after'] as const]))(
  'everything works with %s, from %s the library loads',
  async ([kind, when]) => {
    expect(await runNode('test/hosts/fixtures/foreign-globals.js', [kind, when])).toBe('ok\n');
  },
);

test("under Vitest's fake timers, sockets keep real time and a QTimer follows the fake one", async () => {
  const { client, peer } = await connectedPair();
  vi.useFakeTimers();
  defer(() => vi.useRealTimers());
  client.write('ping');
  expect(String(await peer.readExactly(4))).toBe('ping');
  expect(peer.waitForReadyRead(20)).toBe(false);

  const timer = own(new QTimer());
  const onTimeout = vi.fn();
  timer.timeout.connect(onTimeout);
  timer.start(60_000);
  vi.advanceTimersByTime(180_000);
  expect(onTimeout).toHaveBeenCalledTimes(3);
});

test('a QTimer that was started on the real clock can be stopped under a fake one', async () => {
  const timer = own(new QTimer());
  const onTimeout = vi.fn();
  timer.timeout.connect(onTimeout);
  timer.start(0);
  vi.useFakeTimers();
  timer.stop();
  vi.useRealTimers();
  await passes();
  expect(onTimeout).not.toHaveBeenCalled();
});

test.for(['({ list: [1, "two"], bytes: Uint8Array.of(3), date: new Date(4) })', 'new Map([["key", [true]]])'])(
  'the value %s means the same in another context',
  (code) => {
    const bytesOf = (value: unknown) => new QDataStream().write('QVariant', new QVariant(value)).toBuffer();
    expect(bytesOf(runInNewContext(code))).toEqual(bytesOf(runInThisContext(code)));
  },
);

test('a date of another context is a date in a header', () => {
  const request = new QNetworkRequest('http://localhost/');
  request.setHeader(QNetworkRequest.IfModifiedSinceHeader, runInNewContext('new Date(0)') as Date);
  expect(String(request.rawHeader('If-Modified-Since'))).toBe('Thu, 01 Jan 1970 00:00:00 GMT');
});
