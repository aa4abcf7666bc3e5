import type { Deadline } from '../../core/deadline.js';
import { inNextTurn } from '../../core/event-loop.js';
import { basicChallenge } from '../../values/challenge.js';
import { toCredentials, type Credentials } from '../../values/credentials.js';
import { Login, LoginAttempt } from '../../values/login.js';
import type { QAuthenticator } from '../../values/qauthenticator.js';
import { QHostAddress, type NetworkLayerProtocol } from '../../values/qhostaddress.js';
import { ProxyType, QNetworkProxy } from '../../values/qnetworkproxy.js';
import { READABLE, WRITABLE } from '../events.js';
import { Failures, type Failure } from '../failures.js';
import { NativeEngine } from '../native/native-engine.js';
import { lookup, lookupBlocking } from '../native/resolver.js';
import type { OptionValue, RawOption } from '../native/socket-options.js';
import type { EngineReceiver } from '../socket-engine.js';
import { SocketState, SocketType, type SocketOption } from '../socket-types.js';
import { HandshakeRunner, type Handshake, type LinkFailures, type Outcome } from './handshake.js';
import { HTTP_FAILURES } from './http-connect.js';
import { SOCKS5_FAILURES } from './socks5.js';

/** Whom a link works for. */
export interface LinkOwner extends Omit<EngineReceiver, 'onConnectFinished'> {
  /** The handshake has ended. From now on the owner gets the socket's notifications. */
  onOutcome(outcome: Outcome): void;
}

enum Phase {
  Idle,
  LookingUp,
  Dialling,
  Talking,
  /** The user's slot is running. */
  Asking,
}

/** The connection to a proxy: the lookup of its name, each of its addresses, the handshake, and again with other credentials. */
export class ProxyLink implements EngineReceiver {
  /** Replaced at each attempt. */
  socket: NativeEngine;
  readonly failures: LinkFailures;
  readonly #proxy: QNetworkProxy;
  readonly #owner: LinkOwner;
  readonly #options = new Map<string, [SocketOption | RawOption, OptionValue]>();
  #phase = Phase.Idle;
  /** What belongs to one `start`. An answer that finds another here is out of date. */
  #run: { readonly handshake: Handshake; readonly attempt: LoginAttempt } | null = null;
  #runner: HandshakeRunner | null = null;
  #credentials: Credentials | null;
  #untried: QHostAddress[] = [];
  #boundAddress: QHostAddress | null = null;
  #isReferenced = false;

  constructor(proxy: QNetworkProxy, protocol: NetworkLayerProtocol, owner: LinkOwner) {
    this.#proxy = proxy;
    this.#owner = owner;
    this.#credentials = toCredentials(proxy.user(), proxy.password());
    this.failures = proxy.type() === ProxyType.Socks5Proxy ? SOCKS5_FAILURES : HTTP_FAILURES;
    this.socket = NativeEngine.open(SocketType.TcpSocket, protocol, this);
  }

  /** Binds this end. A later attempt keeps the address, but not the port. */
  bind(address: QHostAddress, port: number, mode: number): boolean {
    if (!this.socket.bind(address, port, mode)) return false;
    this.#boundAddress = address;
    return true;
  }

  /** Sets an option on this socket and on those that replace it. */
  setOption(option: SocketOption | RawOption, value: OptionValue): boolean {
    if (!this.socket.setOption(option, value)) return false;
    this.#options.set(option.toString(), [option, value]);
    return true;
  }

  setReferenced(isReferenced: boolean): void {
    this.#isReferenced = isReferenced;
    this.socket.setReferenced(isReferenced);
  }

  /** Begins. The outcome comes from the event loop or from `wait`, never from this call. */
  start(handshake: Handshake): void {
    // An HTTP proxy is sent the credentials that we have only once it has asked.
    const unasked = this.failures === SOCKS5_FAILURES ? this.#credentials : null;
    const attempt = new LoginAttempt(unasked && new Login(unasked, basicChallenge('')));
    const run = (this.#run = { handshake, attempt });
    this.#phase = Phase.LookingUp;
    const found = ({ addresses }: { addresses: readonly QHostAddress[] }): void => {
      if (this.#run === run && this.#phase === Phase.LookingUp) this.#dial(addresses);
    };
    const address = new QHostAddress(this.#proxy.hostName());
    if (address.isNull()) lookup(this.#proxy.hostName(), found);
    else inNextTurn(() => found({ addresses: [address] }));
  }

  /** Blocks until there is an outcome or the link is closed. False at the deadline. */
  wait(deadline: Deadline): boolean {
    while (this.#phase !== Phase.Idle) {
      if (this.#phase === Phase.Asking || !deadline.allowsRound()) return false;
      if (this.#phase === Phase.LookingUp) {
        const address = new QHostAddress(this.#proxy.hostName());
        this.#dial(address.isNull() ? lookupBlocking(this.#proxy.hostName()).addresses : [address]);
      } else if (this.#runner) {
        if (this.socket.wait(this.#runner.awaited, deadline) === 0) return false;
        this.#talk(this.#runner);
      } else {
        if (!this.socket.waitForConnect(deadline)) return false;
        this.onConnectFinished();
      }
    }
    return true;
  }

  /** Abandons the handshake, without an outcome. The socket stays open. */
  stop(): void {
    this.#phase = Phase.Idle;
    this.#run = this.#runner = null;
    this.#await(0);
  }

  onReadable(): void {
    if (this.#runner) this.#talk(this.#runner);
    else this.#owner.onReadable();
  }

  onWritable(): void {
    if (this.#runner) this.#talk(this.#runner);
    else this.#owner.onWritable();
  }

  onConnectFinished(): void {
    if (!this.#run) return;
    if (this.socket.state !== SocketState.ConnectedState) return this.#dial(this.#untried, this.socket.failure);
    this.#phase = Phase.Talking;
    const steps = this.#run.handshake(this.#credentials, this.#run.attempt.login);
    this.#talk((this.#runner = new HandshakeRunner(steps, this.failures.closed)));
  }

  onProxyAuthenticationRequired(proxy: QNetworkProxy, authenticator: QAuthenticator): void {
    this.#owner.onProxyAuthenticationRequired(proxy, authenticator);
  }

  /** Starts on the first of `addresses`. `failure` is how the one before them failed. */
  #dial([address, ...rest]: readonly QHostAddress[], failure = this.failures.notFound): void {
    if (!address) return this.#finish({ failure: this.#blameProxy(failure) });
    this.#phase = Phase.Dialling;
    this.#untried = rest;
    if (this.#prepareSocket(address)) this.socket.connect(address, this.#proxy.port());
    if (this.socket.state === SocketState.ConnectingState) this.#await(WRITABLE);
    else this.onConnectFinished();
  }

  #prepareSocket(address: QHostAddress): boolean {
    if (this.socket.state === SocketState.BoundState) return true;
    const bound = this.#boundAddress;
    this.socket.close();
    this.socket = NativeEngine.open(SocketType.TcpSocket, (bound ?? address).protocol(), this);
    if (!this.socket.isValid) return false;
    this.socket.setReferenced(this.#isReferenced);
    for (const setting of this.#options.values()) this.socket.setOption(...setting);
    return !bound || this.socket.bind(bound, 0, 0);
  }

  #blameProxy(failure: Failure): Failure {
    if (failure.text === Failures.connectTimedOut.text) return this.failures.timedOut;
    return failure === Failures.refused ? this.failures.refused : failure;
  }

  #talk(runner: HandshakeRunner): void {
    const outcome = runner.advance(this.socket);
    if (!outcome) return this.#await(runner.awaited);
    const run = this.#run;
    if (!run || !outcome.failure || !outcome.challenge) return this.#finish(outcome);

    this.#runner = null;
    this.#phase = Phase.Asking;
    this.#await(0);
    const login = run.attempt.answer(outcome.challenge, [this.#credentials], (authenticator) =>
      this.onProxyAuthenticationRequired(new QNetworkProxy(this.#proxy), authenticator),
    );
    if (this.#run !== run) return;
    if (!login) return this.#finish(outcome);
    this.#credentials = login.credentials;
    this.#dial([this.socket.peer.address]);
  }

  #await(event: number): void {
    this.socket.setReadNotification(event === READABLE);
    this.socket.setWriteNotification(event === WRITABLE);
  }

  #finish(outcome: Outcome): void {
    this.stop();
    this.#owner.onOutcome(outcome);
  }
}
