import { describe } from '../core/checks.js';
import { toAddress, type AddressLike, type QHostAddress } from '../values/qhostaddress.js';

/** An address to bind or send to. Text that is no address is refused: as a null address it would mean every interface. */
export function toLiteralAddress(address: AddressLike): QHostAddress {
  const result = toAddress(address);
  if (typeof address === 'string' && result.isNull()) {
    throw new TypeError(
      `${describe(address)} is not an IP address; use one such as QHostAddress.LocalHost or QHostAddress.Any`,
    );
  }
  return result;
}
