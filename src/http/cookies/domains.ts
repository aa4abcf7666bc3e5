// Which hosts a cookie's domain stands for. A domain with a leading dot includes its subdomains, as in Qt.
import { domainToASCII } from 'node:url';
import { domainMatch, getPublicSuffix } from 'tough-cookie';
import { QHostAddress } from '../../values/qhostaddress.js';

/** As a URL spells its host, but an IPv6 address without brackets. */
export function hostOfDomain(domain: string): string {
  const host = domain.replace(/^\./, '').replace(/^\[(.*)\]$/, '$1');
  return /^[ -~]*$/.test(host) ? host.toLowerCase() : domainToASCII(host);
}

/** Whether `host` has subdomains that belong together: it is no address, and no public suffix such as `co.uk`. */
export function mayShareCookies(host: string): boolean {
  if (!new QHostAddress(host).isNull()) return false;
  return getPublicSuffix(host, { allowSpecialUseDomain: true, ignoreError: true }) !== undefined;
}

export function domainCovers(domain: string, host: string): boolean {
  const own = hostOfDomain(domain);
  return own === host || (domain.startsWith('.') && domainMatch(host, own, false) === true);
}

/** `host`, and each domain that it lies in. */
export function withParents(host: string): string[] {
  return host.split('.').map((_, index, labels) => labels.slice(index).join('.'));
}
