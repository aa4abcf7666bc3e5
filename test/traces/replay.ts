import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import {
  QAbstractSocket,
  QHostAddress,
  QLocalServer,
  QLocalSocket,
  Qt,
  QTcpServer,
  QTcpSocket,
  QUdpSocket,
  type Signal,
} from 'qtnet';
import { FarEnd } from './far-end.js';
import type { Operation, Step, Trace } from './trace.js';

const { SocketError, SocketState } = QAbstractSocket;
const SUBJECTS = { QTcpSocket, QUdpSocket, QTcpServer, QLocalSocket, QLocalServer };

type Subject = InstanceType<(typeof SUBJECTS)[keyof typeof SUBJECTS]>;

const isServer = (subject: Subject) => subject instanceof QTcpServer || subject instanceof QLocalServer;
/** A local socket's states and errors go by QAbstractSocket's names, whose numbers they share. */
const stateName = (state: number) => SocketState[state] ?? '';
const errorName = (error: number) => SocketError[error] ?? '';

/** How many silent passes of the loop mean that nothing more will happen. */
const QUIET_PASSES = 4;
/** How long `settle` goes on while signals that Qt emitted are still missing. */
const PATIENCE_MSECS = 2000;

const flag = (name: string, value: boolean) => (value ? name : `!${name}`);
const latin1 = (text: unknown) => Buffer.from(text as string, 'latin1');

function toJson(value: unknown): unknown {
  if (Buffer.isBuffer(value)) return value.toString('latin1');
  return value instanceof QHostAddress ? value.toString() : (value ?? null);
}

/** A call on the subject, as it was made. */
export interface Call {
  operation: Operation;
  /** The signals from whose slots it was made, outermost first. */
  inside: string[];
  /** The subject's status just before, in the words of a step's `after`. */
  before: string;
}

class Replay {
  readonly calls: Call[] = [];
  readonly #inside: string[] = [];
  readonly #subject: Subject;
  readonly #far: FarEnd;
  #events: string[] = [];
  #onEvent: (() => void) | undefined;

  constructor(subjectName: string) {
    this.#far = new FarEnd(subjectName.startsWith('QLocal'));
    const subject = (this.#subject = new SUBJECTS[subjectName as keyof typeof SUBJECTS]());
    const log = (event: string) => {
      this.#events.push(event);
      this.#onEvent?.();
    };
    if (isServer(subject)) {
      subject.newConnection.connect(() => log('newConnection'));
      if (subject instanceof QTcpServer)
        subject.acceptError.connect((error) => log(`acceptError(${SocketError[error]})`));
      return;
    }
    const logAt = (event: string) => log(`${event} @${stateName(subject.state())}`);
    const socket = subject as QAbstractSocket;
    if (subject instanceof QAbstractSocket) subject.hostFound.connect(() => logAt('hostFound'));
    socket.stateChanged.connect((state) => log(`stateChanged(${SocketState[state]})`));
    socket.errorOccurred.connect((error) => logAt(`errorOccurred(${SocketError[error]}: ${subject.errorString()})`));
    subject.readyRead.connect(() => logAt(`readyRead available=${subject.bytesAvailable()}`));
    subject.bytesWritten.connect((count) => logAt(`bytesWritten(${count})`));
    for (const name of ['connected', 'disconnected', 'aboutToClose', 'readChannelFinished'] as const) {
      subject[name].connect(() => logAt(name));
    }
  }

  async settle(recorded: Step, patience: number): Promise<Step> {
    this.#events = [];
    const hasCaughtUp = await this.#awaitEvents(recorded.events?.length ?? 0, patience);
    for (let quiet = 0; hasCaughtUp && quiet < QUIET_PASSES;) {
      const before = this.#events.length;
      await setImmediate();
      quiet = this.#events.length > before ? 0 : quiet + 1;
    }
    return this.#step(recorded.do, null);
  }

  run(operation: Operation): Step {
    this.#events = [];
    return this.#step(operation, this.#perform(operation));
  }

  close(): void {
    this.#subject.blockSignals(true);
    this.#subject.destroy();
    this.#far.close();
  }

  /** The loop is left to sleep meanwhile, so that a poller which fails to wake it is found out. */
  #awaitEvents(count: number, patience: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, patience, false);
      this.#onEvent = () => {
        // A slot's own lines come after its signal's.
        queueMicrotask(() => {
          if (this.#events.length < count) return;
          clearTimeout(timer);
          resolve(true);
        });
      };
      this.#onEvent();
    });
  }

  #step(operation: Operation, result: unknown): Step {
    const events = this.#events;
    return {
      do: operation,
      ...(result !== null && { result }),
      ...(events.length > 0 && { events }),
      after: this.#status(),
    };
  }

  #status(): string {
    const subject = this.#subject;
    if (isServer(subject)) {
      const error = SocketError[subject.serverError()];
      return `${flag('listening', subject.isListening())} ${flag('pending', subject.hasPendingConnections())} ${error}`;
    }
    const flags = `${flag('open', subject.isOpen())} ${flag('valid', subject.isValid())}`;
    const counts = `available=${subject.bytesAvailable()} toWrite=${subject.bytesToWrite()}`;
    return `${stateName(subject.state())} ${flags} ${counts} ${errorName(subject.error())}`;
  }

  #perform(operation: Operation): unknown {
    const [name, ...args] = operation;
    this.calls.push({ operation, inside: [...this.#inside], before: this.#status() });
    return toJson(name.startsWith('peer.') ? this.#actAsPeer(name, args[0] as string) : this.#act(name, args));
  }

  #act(name: string, [first, second, ...rest]: unknown[]): unknown {
    switch (name) {
      case 'once':
        return this.#once(first as string, second as Operation[]);
      case 'removeServer':
        return QLocalServer.removeServer(first as string);
      case 'fullServerName':
        return (this.#call(name) as string).replace(this.#far.folder ?? '', '$TMPDIR');
      case 'connectToHost':
      case 'bind':
      case 'listen':
        return this.#call(name, first, this.#far.port(second), ...rest);
      case 'write':
        return this.#call(name, latin1(first));
      case 'writeDatagram':
        return this.#call(name, latin1(first), QHostAddress.LocalHost, this.#far.port('udp'));
      case 'receiveDatagram': {
        const datagram = (this.#subject as QUdpSocket).receiveDatagram(first as number | undefined);
        return datagram.isValid() ? datagram.data() : null;
      }
      case 'nextPendingConnection': {
        const socket = (this.#subject as QTcpServer).nextPendingConnection();
        return socket && stateName(socket.state());
      }
      default:
        return this.#call(name, first, second, ...rest);
    }
  }

  #actAsPeer(name: string, text: string): unknown {
    const far = this.#far;
    const subject = this.#subject;
    const isBound = subject instanceof QAbstractSocket && subject.isValid();
    const port = subject instanceof QTcpServer ? subject.serverPort() : isBound ? subject.localPort() : 0;
    const actions: Record<string, () => unknown> = {
      'peer.accept': () => far.accept(),
      'peer.send': () => void far.connection.send(text),
      'peer.recv': () => far.connection.receive(),
      'peer.shutdown': () => far.connection.shutdown(),
      'peer.close': () => far.connection.close(),
      'peer.reset': () => far.connection.reset(),
      // The port of a closed server may be another program's by now.
      'peer.connect': () =>
        far.connect(subject instanceof QLocalServer ? subject.fullServerName() : port || far.port('refusing')),
      'peer.sendto': () => (port === 0 ? null : far.udp.sendTo(text, port)),
      'peer.recvfrom': () => far.udp.receiveDatagram(),
    };
    const action = actions[name];
    if (!action) throw new Error(`Unknown operation ${name}`);
    return action();
  }

  #call(name: string, ...args: unknown[]): unknown {
    return Reflect.apply(Reflect.get(this.#subject, name) as () => unknown, this.#subject, args);
  }

  #once(signalName: string, operations: Operation[]): null {
    (Reflect.get(this.#subject, signalName) as Signal).connect(() => {
      this.#inside.push(signalName);
      for (const operation of operations) {
        const result = this.#perform(operation);
        this.#events.push(`> ${operation[0]} = ${JSON.stringify(result)}`);
      }
      this.#inside.pop();
    }, Qt.SingleShotConnection);
    return null;
  }
}

/** Does to qtnet what a trace did to Qt, and gives the steps as qtnet took them. It stops after the first that differs. */
export async function replay(trace: Trace, patience = PATIENCE_MSECS): Promise<{ steps: Step[]; calls: Call[] }> {
  const player = new Replay(trace.subject);
  const steps = [];
  try {
    for (const recorded of trace.steps) {
      const step = recorded.do[0] === 'settle' ? await player.settle(recorded, patience) : player.run(recorded.do);
      steps.push(step);
      if (!isDeepStrictEqual(step, recorded)) break;
    }
  } finally {
    player.close();
  }
  return { steps, calls: player.calls };
}
