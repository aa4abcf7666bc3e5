// Qt's enums for TLS, with Qt's numbers.

/** How a certificate or key is written down. */
export enum EncodingFormat {
  Pem = 0,
  Der = 1,
}

/** Which half of a key pair. */
export enum KeyType {
  PrivateKey = 0,
  PublicKey = 1,
}

/** The kind of a key. `Opaque` is any kind that has no name here, such as Ed25519. */
export enum KeyAlgorithm {
  Opaque = 0,
  Rsa = 1,
  Dsa = 2,
  Ec = 3,
  Dh = 4,
}

/** The versions of TLS that a socket may use, or the one that it does. */
export enum SslProtocol {
  TlsV1_2 = 2,
  AnyProtocol = 3,
  SecureProtocols = 4,
  TlsV1_2OrLater = 7,
  TlsV1_3 = 12,
  TlsV1_3OrLater = 13,
  UnknownProtocol = -1,
}

/** The kind of a certificate's alternative name. */
export enum AlternativeNameEntryType {
  EmailEntry = 0,
  DnsEntry = 1,
  IpAddressEntry = 2,
}

/** What is asked of the peer's certificate. `AutoVerifyPeer` is `VerifyPeer` on a client and `QueryPeer` on a server. */
export enum PeerVerifyMode {
  VerifyNone = 0,
  QueryPeer = 1,
  VerifyPeer = 2,
  AutoVerifyPeer = 3,
}

/** A socket's part in the handshake. */
export enum SslMode {
  UnencryptedMode = 0,
  SslClientMode = 1,
  SslServerMode = 2,
}

/** Qt's QSsl namespace: its enums, and their members spelled as C++ spells them. */
export const QSsl = {
  EncodingFormat,
  Pem: EncodingFormat.Pem,
  Der: EncodingFormat.Der,

  KeyType,
  PrivateKey: KeyType.PrivateKey,
  PublicKey: KeyType.PublicKey,

  KeyAlgorithm,
  Opaque: KeyAlgorithm.Opaque,
  Rsa: KeyAlgorithm.Rsa,
  Dsa: KeyAlgorithm.Dsa,
  Ec: KeyAlgorithm.Ec,
  Dh: KeyAlgorithm.Dh,

  SslProtocol,
  TlsV1_2: SslProtocol.TlsV1_2,
  AnyProtocol: SslProtocol.AnyProtocol,
  SecureProtocols: SslProtocol.SecureProtocols,
  TlsV1_2OrLater: SslProtocol.TlsV1_2OrLater,
  TlsV1_3: SslProtocol.TlsV1_3,
  TlsV1_3OrLater: SslProtocol.TlsV1_3OrLater,
  UnknownProtocol: SslProtocol.UnknownProtocol,

  AlternativeNameEntryType,
  EmailEntry: AlternativeNameEntryType.EmailEntry,
  DnsEntry: AlternativeNameEntryType.DnsEntry,
  IpAddressEntry: AlternativeNameEntryType.IpAddressEntry,
} as const;
