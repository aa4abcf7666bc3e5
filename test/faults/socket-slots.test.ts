import { QAbstractSocket } from 'qtnet';
import { describe, expect, test } from 'vitest';
import { eventually, passes } from '../support/events.js';
import type { RawSocket } from '../support/raw-socket.js';
import { catchUncaught, own } from '../support/scope.js';
import { raw } from '../support/sockets.js';
import { acceptFrom, bystander, countOf, isUnconnected, labelsOf, onEachSignal } from './harness.js';
import { STARTING, STORIES, type Story } from './socket-stories.js';

const FAULT = new Error('From a slot');

const ACTIONS = {
  destroy: (socket: QAbstractSocket) => socket.destroy(),
  deleteLater: (socket: QAbstractSocket) => socket.deleteLater(),
  abort: (socket: QAbstractSocket) => socket.abort(),
  close: (socket: QAbstractSocket) => socket.close(),
  throw: () => {
    throw FAULT;
  },
};
type Action = keyof typeof ACTIONS;

/** The ways to let a socket work until a condition holds. */
const DRIVERS = {
  'the event loop': (_socket: QAbstractSocket, isDone: () => boolean) => eventually(isDone),
  'blocking waits': async (socket: QAbstractSocket, isDone: () => boolean) => {
    if (!isDone() && socket.state() < QAbstractSocket.ConnectedState) socket.waitForConnected();
    if (!isDone() && socket.bytesToWrite() > 0) socket.waitForBytesWritten();
    if (!isDone()) socket.waitForReadyRead();
    await eventually(isDone, 0);
  },
};
type Driver = keyof typeof DRIVERS;

class LeftOff extends Error {}

/** Plays a story, with a slot that acts at one signal. Gives what the slots before and after that one have seen. */
async function play(story: Story, driver: Driver, at: string, action: Action) {
  const socket = own(story.create());
  const farEnds: RawSocket[] = [];
  const keep = (far: RawSocket) => (farEnds.push(raw(far)), far);
  const before = labelsOf(socket);
  let acts = 0;
  onEachSignal(socket, (label) => {
    // Closing emits aboutToClose anew, so a slot that always closed there would recurse without end, as in Qt.
    if (label !== at || (at === 'aboutToClose' && acts > 0)) return;
    acts++;
    ACTIONS[action](socket);
  });
  const after = labelsOf(socket);
  const wasEnded = () => acts > 0 && action !== 'throw';
  const until = async (label: string) => {
    await DRIVERS[driver](socket, () => before.includes(label) || wasEnded());
    if (wasEnded()) throw new LeftOff();
  };
  try {
    await story.play({ socket, keep, until, accept: async (listener) => keep(await acceptFrom(listener)) });
  } catch (error) {
    if (!(error instanceof LeftOff)) throw error;
  }
  // As in Qt, a close while connecting waits for the attempt's outcome, and is forgotten if that comes at once.
  const connectsAtOnce = socket.socketType() === QAbstractSocket.UdpSocket;
  if (connectsAtOnce && action === 'close' && STARTING.includes(at)) socket.close();
  await eventually(() => isUnconnected(socket));
  await passes();
  for (const far of farEnds) far.close();
  return { socket, before, after, acts };
}

describe.each(STORIES)('a $name', (story) => {
  describe.each(Object.keys(DRIVERS) as Driver[])('driven by %s', (driver) => {
    const cases = story.labels.flatMap((at) => (Object.keys(ACTIONS) as Action[]).map((action) => ({ at, action })));

    test.each(cases)('stays consistent after $action in $at', async ({ at, action }) => {
      const uncaught = catchUncaught();
      const checkOthers = await bystander();
      const { socket, before, after, acts } = await play(story, driver, at, action);

      expect(acts).toBeGreaterThan(0);
      expect(uncaught).toEqual(action === 'throw' ? Array<Error>(acts).fill(FAULT) : []);
      expect([socket.state(), socket.socketDescriptor(), socket.bytesToWrite()]).toEqual([
        QAbstractSocket.UnconnectedState,
        -1,
        0,
      ]);
      // As in Qt, a socket that was only bound emits `disconnected` too, since it passes through ClosingState.
      const hadConnection = before.includes('ConnectedState') || before.includes('ClosingState');
      const isSilenced = action === 'destroy' && ['UnconnectedState', 'readChannelFinished'].includes(at);
      const wasDestroyedBefore = story.name.endsWith('is destroyed');
      expect(countOf(before, 'disconnected')).toBe(hadConnection && (!isSilenced || wasDestroyedBefore) ? 1 : 0);
      if (action === 'destroy' || action === 'deleteLater') expect(countOf(after, 'destroyed')).toBe(1);
      if (action === 'destroy') expect(before.at(-1)).toBe('destroyed');
      else expect(after.toSorted()).toEqual(before.toSorted());
      if (action === 'throw') expect(before).toEqual((await play(story, driver, 'no signal', action)).before);
      await checkOthers();
    });
  });
});
