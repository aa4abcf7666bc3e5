import { Timeout } from '../../core/event-loop.js';
import { kTransport } from '../../core/internal.js';
import { QVariant } from '../../datastream/values/qvariant.js';
import { QLocalSocket } from '../../network/local/qlocalsocket.js';
import { QTcpSocket } from '../../network/qtcpsocket.js';
import { kCore } from '../../network/socket/core.js';
import { messageOf, QxtRPCError } from '../../rpc/errors.js';
import { QxtRPCService } from '../../rpc/qxt/qxtrpcservice.js';
import { ExitCode } from '../errors.js';
import { serializerFor, type Dialect } from '../frames.js';
import { callToJson, callToText, countOf, toJson, toText, type Call } from '../notation.js';
import type { LocalName } from '../options.js';
import { followFrames } from '../rpc-reporting.js';
import { whyNotConnected } from '../sockets.js';
import type { Terminal } from '../terminal.js';

/** What `qtnet call` is to do. Times are in milliseconds, and -1 is for ever. */
export interface CallPlan extends Call {
  /** The target as it was typed. */
  readonly where: string;
  readonly target: LocalName | { readonly host: string; readonly port: number };
  readonly dialect: Partial<Dialect>;
  readonly manner: 'call' | 'verbatim' | 'request';
  readonly count: number;
  readonly wait: number;
  readonly timeout: number;
  readonly json: boolean;
}

/** The calls that answer a request. */
const RESOLVE = 'qtnet.resolve';
const REJECT = 'qtnet.reject';

function startConnecting(target: CallPlan['target']): QTcpSocket | QLocalSocket {
  if ('port' in target) {
    const socket = new QTcpSocket();
    socket.connectToHost(target.host, target.port);
    return socket;
  }
  const socket = new QLocalSocket();
  if (target.isAbstract) socket.setSocketOptions(QLocalSocket.AbstractNamespaceOption);
  socket.connectToServer(target.serverName);
  return socket;
}

/** One connection that carries one call there, and whatever comes back. */
export class Caller {
  readonly #plan: CallPlan;
  readonly #terminal: Terminal;
  readonly #socket: QTcpSocket | QLocalSocket;
  readonly #service = new QxtRPCService();
  #code = ExitCode.Success;
  #received = 0;
  /** Whether any bytes have come. */
  #hasHeard = false;
  #unsent = 0;
  /** `request` gives a plain value. This is the same with its type. */
  #result: QVariant | undefined;

  constructor(plan: CallPlan, terminal: Terminal) {
    this.#plan = plan;
    this.#terminal = terminal;
    this.#socket = startConnecting(plan.target);
  }

  /** Rejects if the call cannot be delivered. */
  async run(): Promise<ExitCode> {
    try {
      await this.#connect();
      await (this.#plan.manner === 'request' ? this.#request() : this.#call());
      return this.#code;
    } finally {
      this.#socket.abort();
      this.#socket.destroy();
      this.#service.destroy();
    }
  }

  #isConnected(): boolean {
    return this.#socket[kCore].state === QTcpSocket.ConnectedState;
  }

  async #connect(): Promise<void> {
    const { where, timeout, dialect } = this.#plan;
    if (!(await this.#socket.waitForConnectedAsync(timeout))) {
      throw new Error(`Cannot connect to ${where}: ${whyNotConnected(this.#socket)}`);
    }
    this.#socket.readyRead.connect(() => (this.#hasHeard = true));
    this.#service.setSerializer(serializerFor(dialect));
    this.#service.setDevice(this.#socket);
  }

  /** Only once the call is queued, because that goes out in libqxt's own serializer. */
  #follow(): void {
    const doubt = (message: string): void => this.#terminal.note(message);
    const fault = (message: string): void => {
      this.#terminal.note(message);
      this.#code = ExitCode.Failure;
    };
    followFrames(this.#service, this.#socket, this.#plan.dialect, { doubt, fault });
    this.#service.callReceived.connect((name, args) => this.#receive({ name, args }));
  }

  #receive(call: Call): void {
    const { manner, count, json } = this.#plan;
    if (manner === 'request' && (call.name === RESOLVE || call.name === REJECT)) {
      const results = call.args[1];
      if (results?.typeName() === 'QVariantList') this.#result ??= results.value('QVariantList')[0];
    } else if (this.#received++ < count) {
      this.#terminal.print(json ? JSON.stringify(callToJson(call)) : callToText(call));
    }
  }

  async #request(): Promise<void> {
    const { name, args, timeout, json } = this.#plan;
    const answer = this.#service.request({ name, timeout }, ...args);
    this.#follow();
    try {
      await answer;
    } catch (error) {
      if (!(error instanceof QxtRPCError)) throw error;
      const remark = error.code === 'Timeout' ? '. Only qtnet programs answer requests' : '';
      throw new Error(`${messageOf(error)}${remark}${this.#framingHint()}`, { cause: error });
    }
    const result = this.#result ?? new QVariant();
    this.#terminal.print(json ? JSON.stringify({ result: toJson(result) }) : toText(result));
  }

  async #call(): Promise<void> {
    const { where, name, args, manner, wait, count, timeout } = this.#plan;
    const socket = this.#socket;
    if (manner === 'verbatim') this.#service.callVerbatim(name, args);
    else this.#service.call(name, ...args);
    this.#follow();
    this.#unsent = socket.bytesToWrite();
    socket.bytesWritten.connect((size) => (this.#unsent -= size));

    await this.#until(() => this.#unsent <= 0, timeout);
    if (this.#unsent > 0) {
      throw new Error(
        `The call was not delivered: ${where} ${this.#isConnected() ? 'stopped reading' : 'closed first'}`,
      );
    }
    await this.#until(() => this.#received >= count || this.#terminal.closed.aborted, wait, 'of silence');
    const hasClosedFirst = !this.#isConnected();
    if (!hasClosedFirst) await this.#takeLeave();
    if (this.#terminal.closed.aborted) return;
    if (!this.#hasHeard) {
      const outcome = hasClosedFirst ? 'closed the connection without an answer' : 'sent no answer';
      this.#terminal.note(`${where} ${outcome}${this.#framingHint()}`);
    }
    if (count !== Infinity && this.#received < count) {
      this.#terminal.note(`Only ${this.#received} of ${countOf(count, 'call')} came back`);
    }
  }

  /** A program that expects the other framing waits for the rest of the frame, or drops it without a word. */
  #framingHint(): string {
    if (this.#hasHeard) return '';
    const [other, release] = this.#plan.dialect.framing === 'line' ? ['length', '0.6'] : ['line', '0.2'];
    return `. If an answer was due, the program may use the framing of libqxt ${release}: try --framing ${other}`;
  }

  /**
   * A plain close could reset the connection and lose the call. After a half-close, the other end's close shows that
   * it has read to the end.
   */
  async #takeLeave(): Promise<void> {
    const { where, timeout } = this.#plan;
    this.#socket[kTransport]?.endWrites();
    await this.#until(() => false, timeout);
    if (this.#isConnected() && this.#received === 0) {
      throw new Error(
        `${where} neither answered nor closed within ${timeout} ms, so it may not have read the call${this.#framingHint()}`,
      );
    }
  }

  /** Waits for `isDone`, the end of the connection or the time. Sending starts that anew, as does a break in silence. */
  #until(isDone: () => boolean, msecs: number, kind?: 'of silence'): Promise<void> {
    const socket = this.#socket;
    return new Promise((resolve) => {
      const finish = (): void => {
        timer?.cancel();
        for (const connection of connections) connection.disconnect();
        resolve();
      };
      const check = (isProgress: boolean): void => {
        if (isDone() || !this.#isConnected()) finish();
        else if (isProgress) timer?.refresh();
      };
      const timer = msecs === -1 ? undefined : new Timeout(finish, msecs);
      const connections = [
        socket.bytesWritten.connect(() => check(true)),
        socket.readyRead.connect(() => check(kind === 'of silence')),
        socket.disconnected.connect(finish),
      ];
      check(false);
    });
  }
}
