import { QObject, QSocketNotifier, QTcpServer } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { READABLE } from '../../src/engine/events.js';
import { addon } from '../../src/engine/native/addon.js';
import { eventually, passes } from '../support/events.js';
import { RawSocket } from '../support/raw-socket.js';
import { catchUncaught, own } from '../support/scope.js';
import { listening, raw } from '../support/sockets.js';
import { acceptFrom, bystander } from './harness.js';

const FAULT = new Error('From a slot');
const CLIENTS = 3;

function fail(): never {
  throw FAULT;
}

describe('a QTcpServer', () => {
  const actions = {
    destroy: (server: QTcpServer) => server.destroy(),
    deleteLater: (server: QTcpServer) => server.deleteLater(),
    close: (server: QTcpServer) => server.close(),
    'destroying the new socket': (server: QTcpServer) => server.nextPendingConnection()?.destroy(),
    'aborting the new socket': (server: QTcpServer) => server.nextPendingConnection()?.abort(),
    throw: fail,
  };
  type Action = keyof typeof actions;
  const ending: Action[] = ['destroy', 'deleteLater', 'close'];

  describe.each(['newConnection', 'pendingConnectionAvailable'] as const)('in %s', (signal) => {
    const cases = (Object.keys(actions) as Action[]).flatMap((action) =>
      ['the event loop', 'a blocking wait'].map((driver) => ({ action, driver })),
    );

    test.each(cases)('stays consistent after $action, driven by $driver', async ({ action, driver }) => {
      const uncaught = catchUncaught();
      const checkOthers = await bystander();
      const server = listening();
      let acts = 0;
      let laterSlots = 0;
      server[signal].connect(() => {
        acts++;
        actions[action](server);
      });
      server[signal].connect(() => laterSlots++);
      const clients = Array.from({ length: CLIENTS }, () => raw(RawSocket.connected(server.serverPort())));

      if (driver === 'a blocking wait') expect(server.waitForNewConnection(30_000)).toBe(true);
      await eventually(() => (ending.includes(action) ? !server.isListening() : acts === CLIENTS));
      await passes();

      if (action === 'destroy' || action === 'close') expect(acts).toBe(1);
      expect(laterSlots).toBe(action === 'destroy' ? 0 : acts);
      expect(uncaught).toEqual(action === 'throw' ? Array<Error>(CLIENTS).fill(FAULT) : []);
      expect(server.isListening()).toBe(!ending.includes(action));
      expect(server.hasPendingConnections()).toBe(action === 'throw');
      server.close();
      for (const client of clients) {
        await eventually(() => client.receive() === '<end>');
        client.close();
      }
      await checkOthers();
    });
  });

  test.each([...ending, 'throw'] as const)('stays consistent after %s in acceptError', async (action) => {
    const uncaught = catchUncaught();
    const checkOthers = await bystander();
    // A connected socket with bytes to read looks ready, but cannot accept.
    const listener = raw(RawSocket.listening());
    const client = raw(RawSocket.connected(listener.port()));
    const server = own(new QTcpServer());
    server.setSocketDescriptor((await acceptFrom(listener)).release());
    const slots: string[] = [];
    server.acceptError.connect(() => {
      slots.push('acting');
      actions[action](server);
    });
    server.acceptError.connect(() => slots.push('later'));
    client.send('x');
    await eventually(() => slots.length > 0);
    await passes();

    expect(slots).toEqual(action === 'destroy' ? ['acting'] : ['acting', 'later']);
    expect(uncaught).toEqual(action === 'throw' ? [FAULT] : []);
    expect(server.isListening()).toBe(action === 'throw');
    for (const closable of [server, client, listener]) closable.close();
    await checkOthers();
  });

  test.each([...ending, 'throw'] as const)('takes its sockets with it despite %s in destroyed', async (action) => {
    const uncaught = catchUncaught();
    const checkOthers = await bystander();
    const server = listening();
    const clients = Array.from({ length: CLIENTS }, () => raw(RawSocket.connected(server.serverPort())));
    await eventually(() => server.children().length === CLIENTS);
    let laterSlots = 0;
    for (const object of [server, server.nextPendingConnection(), ...server.children().slice(1)]) {
      object?.destroyed.connect(() => actions[action](server));
      object?.destroyed.connect(() => laterSlots++);
    }
    server.destroy();
    await passes();

    expect(laterSlots).toBe(CLIENTS + 1);
    expect(uncaught).toHaveLength(action === 'throw' ? CLIENTS + 1 : 0);
    for (const client of clients) client.close();
    await checkOthers();
  });
});

describe.each(['Read', 'Write', 'Exception'] as const)('a QSocketNotifier for %s', (type) => {
  const actions = {
    destroy: (notifier: QSocketNotifier) => notifier.destroy(),
    'destroying its parent': (notifier: QSocketNotifier) => notifier.parent()?.destroy(),
    disabling: (notifier: QSocketNotifier) => notifier.setEnabled(false),
    setSocket: (notifier: QSocketNotifier) => notifier.setSocket(-1),
    throw: fail,
  };

  /** A descriptor that is ready for everything: one that was reset has failed, and that activates every type. */
  async function readyDescriptor() {
    const listener = raw(RawSocket.listening());
    const near = raw(RawSocket.connected(listener.port()));
    (await acceptFrom(listener)).reset();
    listener.close();
    await eventually(() => addon.wait(near.fd, READABLE, 0) > 0);
    return near;
  }

  test.each(Object.keys(actions) as (keyof typeof actions)[])(
    'stays consistent after %s in activated',
    async (action) => {
      const uncaught = catchUncaught();
      const checkOthers = await bystander();
      const near = await readyDescriptor();
      const sibling = own(new QSocketNotifier(near.fd, QSocketNotifier[type]));
      const notifier = new QSocketNotifier(near.fd, QSocketNotifier[type], own(new QObject()));
      const counts = { acting: 0, later: 0, sibling: 0 };
      notifier.activated.connect(() => {
        counts.acting++;
        actions[action](notifier);
      });
      notifier.activated.connect(() => counts.later++);
      sibling.activated.connect(() => counts.sibling++);
      await eventually(() => counts.sibling >= 5);
      expect(notifier.isEnabled()).toBe(action === 'throw');
      notifier.destroy();
      sibling.destroy();
      await passes();

      expect(counts.acting).toBe(action === 'throw' ? counts.sibling : 1);
      expect(counts.later).toBe(action.startsWith('destroy') ? 0 : counts.acting);
      expect(uncaught).toHaveLength(action === 'throw' ? counts.acting : 0);
      near.close();
      await checkOthers();
    },
  );

  test('that another destroys in the same pass stays silent', async () => {
    const near = await readyDescriptor();
    const notifiers = [1, 2, 3].map(() => own(new QSocketNotifier(near.fd, QSocketNotifier[type])));
    let activations = 0;
    for (const notifier of notifiers) {
      notifier.activated.connect(() => {
        activations++;
        for (const each of notifiers) each.destroy();
      });
    }
    await eventually(() => activations > 0);
    await passes();
    expect(activations).toBe(1);
  });
});
