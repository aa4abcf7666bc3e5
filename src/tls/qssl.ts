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

/** What can be wrong with a peer's certificate. */
export enum SslError {
  NoError = 0,
  UnableToGetIssuerCertificate = 1,
  UnableToDecryptCertificateSignature = 2,
  UnableToDecodeIssuerPublicKey = 3,
  CertificateSignatureFailed = 4,
  CertificateNotYetValid = 5,
  CertificateExpired = 6,
  InvalidNotBeforeField = 7,
  InvalidNotAfterField = 8,
  SelfSignedCertificate = 9,
  SelfSignedCertificateInChain = 10,
  UnableToGetLocalIssuerCertificate = 11,
  UnableToVerifyFirstCertificate = 12,
  CertificateRevoked = 13,
  InvalidCaCertificate = 14,
  PathLengthExceeded = 15,
  InvalidPurpose = 16,
  CertificateUntrusted = 17,
  CertificateRejected = 18,
  SubjectIssuerMismatch = 19,
  AuthorityIssuerSerialNumberMismatch = 20,
  NoPeerCertificate = 21,
  HostNameMismatch = 22,
  NoSslSupport = 23,
  CertificateBlacklisted = 24,
  UnspecifiedError = -1,
}

/** How grave an alert is. */
export enum AlertLevel {
  Warning = 0,
  Fatal = 1,
  Unknown = 2,
}

/** What an alert says, with the numbers that TLS gives it. */
export enum AlertType {
  CloseNotify = 0,
  UnexpectedMessage = 10,
  BadRecordMac = 20,
  RecordOverflow = 22,
  DecompressionFailure = 30,
  HandshakeFailure = 40,
  NoCertificate = 41,
  BadCertificate = 42,
  UnsupportedCertificate = 43,
  CertificateRevoked = 44,
  CertificateExpired = 45,
  CertificateUnknown = 46,
  IllegalParameter = 47,
  UnknownCa = 48,
  AccessDenied = 49,
  DecodeError = 50,
  DecryptError = 51,
  ExportRestriction = 60,
  ProtocolVersion = 70,
  InsufficientSecurity = 71,
  InternalError = 80,
  InappropriateFallback = 86,
  UserCancelled = 90,
  NoRenegotiation = 100,
  MissingExtension = 109,
  UnsupportedExtension = 110,
  CertificateUnobtainable = 111,
  UnrecognizedName = 112,
  BadCertificateStatusResponse = 113,
  BadCertificateHashValue = 114,
  UnknownPskIdentity = 115,
  CertificateRequired = 116,
  NoApplicationProtocol = 120,
  UnknownAlertMessage = 255,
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

  AlertLevel,
  AlertType,
} as const;
