import { checkInteger, checkPort } from '../../core/checks.js';
import { checkOpenMode } from '../../io/open-mode.js';
import { NetworkLayerProtocol, toAddress, type AddressLike } from '../../values/qhostaddress.js';

const { UnknownNetworkLayerProtocol, AnyIPProtocol } = NetworkLayerProtocol;

/** Throws for a wrong argument of `connectToHost`. An override calls it before it changes anything. */
export function checkConnectArguments(
  host: AddressLike,
  port: number,
  openMode: number,
  protocol: NetworkLayerProtocol,
): void {
  if (typeof host !== 'string') toAddress(host);
  checkPort(port);
  checkOpenMode(openMode);
  checkInteger('protocol', protocol, UnknownNetworkLayerProtocol, AnyIPProtocol);
}
