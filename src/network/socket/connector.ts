import { withoutSecrets } from '../../core/checks.js';
import { Deadline } from '../../core/deadline.js';
import { Timeout } from '../../core/event-loop.js';
import { qWarning } from '../../core/messages.js';
import { NOWHERE } from '../../engine/endpoint.js';
import { Failures, type Failure } from '../../engine/failures.js';
import { lookup, lookupBlocking } from '../../engine/native/resolver.js';
import { chooseRoute, DIRECT, type Route } from '../../engine/routes.js';
import type { SocketEngine } from '../../engine/socket-engine.js';
import { SocketError, SocketState } from '../../engine/socket-types.js';
import { NetworkLayerProtocol, QHostAddress } from '../../values/qhostaddress.js';
import type { SocketCore } from './core.js';

const { UnconnectedState, HostLookupState, ConnectingState, ConnectedState, BoundState } = SocketState;
const { IPv4Protocol, IPv6Protocol, AnyIPProtocol } = NetworkLayerProtocol;

/** How long each address is given, as in Qt. */
export const DEFAULT_CONNECT_TIMEOUT = 30_000;

/** Another address would only meet the same proxy again. */
function isProxyError(error: SocketError): boolean {
  const isAboutProxy = error >= SocketError.ProxyConnectionRefusedError && error <= SocketError.ProxyProtocolError;
  return isAboutProxy || error === SocketError.ProxyAuthenticationRequiredError;
}

/** Takes a socket from `connectToHost` to ConnectedState: the lookup, then each address in turn. */
export class SocketConnector {
  /** In milliseconds for each address; -1 leaves it to the system. */
  timeout = DEFAULT_CONNECT_TIMEOUT;
  readonly #core: SocketCore;
  #route: Route = DIRECT;
  #port = 0;
  #protocol = AnyIPProtocol;
  /** A name stands here only if the route resolves names. */
  #untried: (QHostAddress | string)[] = [];
  /** The proxy was given the name. Only then does Qt emit an error when a wait for the connection times out. */
  #isByName = false;
  /** A lookup's answer counts only while this is what it was at the start. */
  #lookupNumber = 0;
  #timer: Timeout | undefined;

  constructor(core: SocketCore) {
    this.#core = core;
  }

  start(hostName: string, port: number, openMode: number, protocol: NetworkLayerProtocol): void {
    const core = this.#core;
    if (!core.mayOpen()) return;
    if (core.state !== UnconnectedState && core.state !== BoundState) {
      qWarning(
        'QAbstractSocket.connectToHost',
        `Called while connecting or connected to "${withoutSecrets(core.hostName)}"`,
      );
      return core.report(Failures.inProgress);
    }
    this.#port = port;
    this.#protocol = protocol;
    this.cancelLookup();
    core.hostName = core.peerName = hostName;
    core.isAborting = core.closesOnceConnected = false;
    core.peer = NOWHERE;
    if (core.state !== BoundState) core.local = NOWHERE;
    core.engine?.setWriteNotification(false);
    core.buffers.clear();

    const route = chooseRoute(core.proxy, { type: core.type, isServer: false, host: hostName, port });
    // A socket that was bound before it got its proxy keeps its descriptor, and must not slip past the proxy.
    const isBoundPastProxy = route !== DIRECT && core.descriptor !== -1 && core.route === DIRECT;
    if (!route || isBoundPastProxy) return core.report(Failures.unsupported);
    this.#route = route;
    core.clearFailure();
    core.buffers.openForConnect(openMode);
    const number = this.#lookupNumber;
    core.move('connectToHost');
    // A slot may have aborted this attempt, and begun one to another host.
    if (number !== this.#lookupNumber) return;
    if (!this.#startWithoutLookup(hostName)) this.#lookUp(hostName);
  }

  cancelLookup(): void {
    this.#lookupNumber++;
  }

  stopTimer(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
  }

  /** The engine has connected or failed. */
  finishAttempt(): void {
    const core = this.#core;
    const { engine } = core;
    this.stopTimer();
    if (engine?.state !== ConnectedState) {
      if (engine && isProxyError(engine.failure.code)) this.#untried = [];
      return this.#tryNext(engine?.failure ?? Failures.refused);
    }
    this.#becomeConnected(engine);
    if (core.closesOnceConnected) {
      core.endThrough('disconnectFromHost');
      core.closesOnceConnected = false;
    }
  }

  /** The blocking form of the whole procedure, from wherever it stands. */
  wait(deadline: Deadline): boolean {
    const core = this.#core;
    if (core.isIn(ConnectedState)) return true;
    const closesAfterwards = core.closesOnceConnected;
    core.closesOnceConnected = false;
    if (core.isIn(HostLookupState)) {
      this.cancelLookup();
      if (!this.#startWithoutLookup(core.hostName)) this.#startWith(lookupBlocking(core.hostName).addresses);
    }
    if (core.isIn(UnconnectedState)) return false;

    let timedOut = true;
    for (let isDue = !deadline.isInstant(); isDue && core.isIn(ConnectingState); isDue = !deadline.hasExpired()) {
      const isLimited = this.timeout !== -1 && this.timeout < deadline.remaining();
      const { engine } = core;
      timedOut = engine?.waitForConnect(isLimited ? new Deadline(this.timeout) : deadline) === false;
      // A slot that was asked for the proxy's credentials may have ended the attempt, or begun another.
      if (!core.isIn(ConnectingState) || core.engine !== engine) continue;
      if (timedOut && !isLimited && !this.#isByName) break;
      if (timedOut) this.#tryNext(Failures.waitTimedOut);
      else this.finishAttempt();
      timedOut ||= core.error === SocketError.ProxyConnectionTimeoutError;
    }
    if (core.isIn(ConnectingState) || (timedOut && !core.isIn(ConnectedState))) this.#endWait();
    if (!core.isIn(ConnectedState)) return false;
    if (closesAfterwards) core.endThrough('disconnectFromHost');
    return true;
  }

  /** Gives up as a blocking wait does when its time is over. */
  timeOutWait(): void {
    this.cancelLookup();
    if (this.#isByName) this.#giveUp(Failures.waitTimedOut);
    if (!this.#isByName || this.#core.isIn(UnconnectedState)) this.#endWait();
  }

  #endWait(): void {
    this.#core.endedBy = Failures.waitForConnectedTimedOut;
    this.#core.setFailure(Failures.waitForConnectedTimedOut);
    this.#core.move('waitForConnected runs out');
    if (this.#core.isIn(UnconnectedState)) this.#core.dropEngine();
  }

  #startWithoutLookup(hostName: string): boolean {
    const address = new QHostAddress(hostName);
    this.#isByName = address.isNull() && this.#route.resolvesNames;
    if (!address.isNull()) {
      this.#startWith([address]);
    } else if (this.#route.resolvesNames && this.#core.isIn(HostLookupState)) {
      this.#untried = [hostName];
      this.#core.move('host found');
      this.#tryNext(Failures.hostNotFound);
    }
    return !address.isNull() || this.#route.resolvesNames;
  }

  #lookUp(hostName: string): void {
    const number = ++this.#lookupNumber;
    lookup(hostName, ({ addresses }) => {
      if (number === this.#lookupNumber) this.#startWith(addresses);
    });
  }

  #startWith(addresses: readonly QHostAddress[]): void {
    const core = this.#core;
    if (!core.isIn(HostLookupState)) return;
    const isFiltered = this.#protocol === IPv4Protocol || this.#protocol === IPv6Protocol;
    this.#untried = addresses.filter((address) => !isFiltered || address.protocol() === this.#protocol);
    if (this.#untried.length === 0) return this.#giveUp(Failures.hostNotFound);
    core.move('host found');
    core.hostFound?.emit();
    this.#tryNext(Failures.refused);
  }

  /** Starts on the next address that does not fail at once. `failure` is what to report if there is none. */
  #tryNext(failure: Failure): void {
    const core = this.#core;
    if (!core.isIn(ConnectingState)) return;
    for (let host = this.#untried.shift(); host !== undefined; host = this.#untried.shift()) {
      // A bound socket keeps its descriptor, and so its address.
      const protocol = typeof host === 'string' ? AnyIPProtocol : host.protocol();
      const engine = core.descriptor === -1 ? core.openEngine(this.#route, protocol) : core.engine;
      engine?.setReferenced(core.isReferenced);
      if (engine?.connect(host, this.#port)) return this.#becomeConnected(engine);
      if (engine?.state === ConnectingState) {
        this.#startTimer();
        return engine.setWriteNotification(true);
      }
      failure = core.engine?.failure ?? failure;
    }
    this.#giveUp(failure);
  }

  #startTimer(): void {
    this.stopTimer();
    if (this.timeout === -1) return;
    this.#timer = new Timeout(() => {
      this.#core.engine?.setWriteNotification(false);
      this.#tryNext(Failures.connectTimedOut);
    }, this.timeout).unref();
  }

  #becomeConnected(engine: SocketEngine): void {
    const core = this.#core;
    core.peerName = core.hostName;
    core.takeEndpoints(engine);
    engine.setReadNotification(true);
    engine.setWriteNotification(true);
    core.move('peer accepts');
    core.connected?.emit();
  }

  #giveUp(failure: Failure): void {
    const core = this.#core;
    this.stopTimer();
    if (core.descriptor === -1 || core.engine?.state === ConnectingState) core.retireEngine();
    else core.engine?.setReferenced(false);
    core.endedBy = failure;
    core.setFailure(failure);
    core.move('attempt fails');
    // Qt emits the error as it is now, and a slot of stateChanged may have replaced it. This one is the exception.
    core.errorOccurred?.emit(failure === Failures.hostNotFound ? failure.code : core.error);
  }
}
