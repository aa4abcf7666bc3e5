import { NetworkLayerProtocol, QHostAddress } from '../values/qhostaddress.js';

/** An address and a port. */
export interface Endpoint {
  readonly address: QHostAddress;
  readonly port: number;
}

export const NOWHERE: Endpoint = { address: QHostAddress.Null, port: 0 };

/** Such as `127.0.0.1:80` or `[::1]:80`. */
export function formatEndpoint({ address, port }: Endpoint): string {
  return address.protocol() === NetworkLayerProtocol.IPv6Protocol
    ? `[${address.toString()}]:${port}`
    : `${address.toString()}:${port}`;
}
