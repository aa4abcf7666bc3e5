// Whether a certificate is for a host. The rules are Qt's, but for those that would let the wrong peer in.
import { domainToASCII } from 'node:url';
import { QHostAddress } from '../values/qhostaddress.js';
import { AlternativeNameEntryType } from './qssl.js';
import { SubjectInfo, type QSslCertificate } from './qsslcertificate.js';

const HOST_NAME = /^[\w-]+(\.[\w-]+)*$/;

/** A name in lower case, without a final dot, and in Punycode if it is a host name with other letters than ASCII's. */
function normalize(name: string): string {
  const isInternational = /[^\p{ASCII}]/u.test(name) && /^[\w.\-\P{ASCII}]+$/u.test(name);
  // With the added label, a name that ends in a number is not taken for an IP address.
  const ascii = isInternational ? domainToASCII(`${name}.a`).slice(0, -2) : '';
  return (ascii || name.toLowerCase()).replace(/\.$/, '');
}

/** A host name as SNI spells it; empty for an IP address and for what is no host name. */
export function toServerName(host: string): string {
  const name = new QHostAddress(host).isNull() ? normalize(host) : '';
  return HOST_NAME.test(name) && name.length <= 253 ? name : '';
}

/** A star must end the first of three or more labels, and stands for the rest of that label. */
function matchesWildcard(pattern: string, hostName: string): boolean {
  const [, prefix, domain = ''] = /^(?!xn--)([\w-]*)\*\.([^*.]+\.[^*]+)$/i.exec(pattern) ?? [];
  if (prefix === undefined || !hostName.startsWith(prefix.toLowerCase())) return false;
  return hostName.slice(hostName.indexOf('.') + 1) === normalize(domain);
}

/** `host` is a host name, an IP address, or any other name that a device goes by. */
export function isForHost(certificate: QSslCertificate, host: string): boolean {
  const alternatives = certificate.subjectAlternativeNames();
  const hostNames = alternatives.get(AlternativeNameEntryType.DnsEntry) ?? [];
  const addresses = alternatives.get(AlternativeNameEntryType.IpAddressEntry) ?? [];
  const address = new QHostAddress(host);
  if (!address.isNull() && addresses.includes(address.toString().replace(/%.*/, ''))) return true;

  const [name, serverName] = [normalize(host), toServerName(host)];
  const matches = (pattern: string): boolean =>
    pattern.includes('*') ? serverName !== '' && matchesWildcard(pattern, serverName) : normalize(pattern) === name;
  if (name === '') return false;
  if (hostNames.some(matches)) return true;
  // An authority vouches for the alternative names. Beside them, a common name is not taken for a host or an address.
  const isAddress = !address.isNull() && /[.:]/.test(host);
  const isSuperseded = isAddress ? hostNames.length + addresses.length > 0 : serverName !== '' && hostNames.length > 0;
  return !isSuperseded && certificate.subjectInfo(SubjectInfo.CommonName).some(matches);
}
