// Qt's enums for TLS, with Qt's numbers.

/** How a certificate or key is written down. */
export enum EncodingFormat {
  /** Base64 text between `-----BEGIN` and `-----END` lines. */
  Pem = 0,
  /** The binary form. */
  Der = 1,
}

/** Which half of a key pair. */
export enum KeyType {
  /** The secret half. */
  PrivateKey = 0,
  /** The half that may be shown to anybody. */
  PublicKey = 1,
}

/** The kind of a key. */
export enum KeyAlgorithm {
  /** Any kind that has no name here, such as Ed25519. */
  Opaque = 0,
  /** An RSA key. */
  Rsa = 1,
  /** A DSA key. */
  Dsa = 2,
  /** An elliptic-curve key. */
  Ec = 3,
  /** A Diffie-Hellman key. */
  Dh = 4,
}

/** The versions of TLS that a socket may use, or the one that it does. */
export enum SslProtocol {
  /** TLS 1.2 only. */
  TlsV1_2 = 2,
  /** Any version that qtnet has: TLS 1.2 or 1.3. */
  AnyProtocol = 3,
  /** The versions that count as safe: TLS 1.2 and 1.3. */
  SecureProtocols = 4,
  /** TLS 1.2 or a later version. */
  TlsV1_2OrLater = 7,
  /** TLS 1.3 only. */
  TlsV1_3 = 12,
  /** TLS 1.3 or a later version. */
  TlsV1_3OrLater = 13,
  /** No version has been agreed, or it is one that has no name here. */
  UnknownProtocol = -1,
}

/** The kind of a certificate's alternative name. */
export enum AlternativeNameEntryType {
  /** An email address. */
  EmailEntry = 0,
  /** A host name, which may start with a wildcard. */
  DnsEntry = 1,
  /** An IPv4 or IPv6 address. */
  IpAddressEntry = 2,
}

/** What is asked of the peer's certificate. */
export enum PeerVerifyMode {
  /** The peer's certificate is not checked, and a server asks for none. */
  VerifyNone = 0,
  /** A certificate is asked for, but the handshake goes on if it is missing or bad. */
  QueryPeer = 1,
  /** The peer must show a valid certificate. */
  VerifyPeer = 2,
  /** `VerifyPeer` on a client, and `QueryPeer` on a server. */
  AutoVerifyPeer = 3,
}

/** Whether a socket is the client or the server in the handshake. */
export enum SslMode {
  /** Encryption has not been started. */
  UnencryptedMode = 0,
  /** The socket is the client of the handshake. */
  SslClientMode = 1,
  /** The socket is the server of the handshake. */
  SslServerMode = 2,
}

/** What can be wrong with a peer's certificate. */
export enum SslError {
  /** Nothing is wrong. */
  NoError = 0,
  /** The issuer's certificate is missing. */
  UnableToGetIssuerCertificate = 1,
  /** The certificate's signature cannot be decrypted. */
  UnableToDecryptCertificateSignature = 2,
  /** The issuer's public key cannot be read. */
  UnableToDecodeIssuerPublicKey = 3,
  /** The certificate's signature is wrong. */
  CertificateSignatureFailed = 4,
  /** The certificate's start date is in the future. */
  CertificateNotYetValid = 5,
  /** The certificate's expiry date has passed. */
  CertificateExpired = 6,
  /** The certificate's start date is malformed. */
  InvalidNotBeforeField = 7,
  /** The certificate's expiry date is malformed. */
  InvalidNotAfterField = 8,
  /** The certificate is self-signed, and is not among the trusted ones. */
  SelfSignedCertificate = 9,
  /** The chain ends in a self-signed certificate that is not trusted. */
  SelfSignedCertificateInChain = 10,
  /** The certificate's issuer is not among the trusted authorities. */
  UnableToGetLocalIssuerCertificate = 11,
  /** The peer's own certificate cannot be verified. */
  UnableToVerifyFirstCertificate = 12,
  /** The issuer has withdrawn the certificate. */
  CertificateRevoked = 13,
  /** A certificate in the chain has issued another, but is not allowed to. */
  InvalidCaCertificate = 14,
  /** The chain is longer than one of its issuers allows. */
  PathLengthExceeded = 15,
  /** The certificate is not meant for this use. */
  InvalidPurpose = 16,
  /** The root certificate is not trusted for this use. */
  CertificateUntrusted = 17,
  /** The root certificate is marked as unfit for this use. */
  CertificateRejected = 18,
  /** The issuer's name does not match. qtnet never reports it. */
  SubjectIssuerMismatch = 19,
  /** The issuer's serial number does not match. qtnet never reports it. */
  AuthorityIssuerSerialNumberMismatch = 20,
  /** The peer showed no certificate. */
  NoPeerCertificate = 21,
  /** The certificate is for another host name. */
  HostNameMismatch = 22,
  /** TLS is not available. qtnet never reports it. */
  NoSslSupport = 23,
  /** The certificate is on Qt's list of known bad ones. qtnet never reports it. */
  CertificateBlacklisted = 24,
  /** Any other problem. `errorString()` says which. */
  UnspecifiedError = -1,
}

/** How grave an alert is. */
export enum AlertLevel {
  /** The connection may go on. */
  Warning = 0,
  /** The connection ends. */
  Fatal = 1,
  /** A level that TLS does not define. */
  Unknown = 2,
}

/** What an alert says, with the numbers that TLS gives it. */
export enum AlertType {
  /** The sender has finished, and will send no more. */
  CloseNotify = 0,
  /** A message came that did not belong at that point. */
  UnexpectedMessage = 10,
  /** A record failed its integrity check. */
  BadRecordMac = 20,
  /** A record was longer than TLS allows. */
  RecordOverflow = 22,
  /** A record could not be decompressed. */
  DecompressionFailure = 30,
  /** The two ends found no security settings in common. */
  HandshakeFailure = 40,
  /** The client has no certificate. Only SSL 3 sent this. */
  NoCertificate = 41,
  /** A certificate was corrupt, or its signature was wrong. */
  BadCertificate = 42,
  /** A certificate was of a kind that the sender cannot use. */
  UnsupportedCertificate = 43,
  /** A certificate has been withdrawn by its issuer. */
  CertificateRevoked = 44,
  /** A certificate is out of date, or not valid yet. */
  CertificateExpired = 45,
  /** A certificate was refused for some other reason. */
  CertificateUnknown = 46,
  /** A field of the handshake was out of range, or contradicted another. */
  IllegalParameter = 47,
  /** The chain does not lead to an authority that the sender trusts. */
  UnknownCa = 48,
  /** The certificate was valid, but its owner is not let in. */
  AccessDenied = 49,
  /** A message could not be parsed. */
  DecodeError = 50,
  /** A signature or another cryptographic check of the handshake failed. */
  DecryptError = 51,
  /** The handshake broke old export rules. Only TLS 1.0 sent this. */
  ExportRestriction = 60,
  /** The sender does not accept that version of TLS. */
  ProtocolVersion = 70,
  /** The server wants stronger ciphers than the client offered. */
  InsufficientSecurity = 71,
  /** The sender failed for a reason of its own. */
  InternalError = 80,
  /** The client tried again with an older version of TLS than it needed to. */
  InappropriateFallback = 86,
  /** The sender has called the handshake off. */
  UserCancelled = 90,
  /** The sender refuses a second handshake. */
  NoRenegotiation = 100,
  /** A message lacked an extension that it must have. */
  MissingExtension = 109,
  /** A message had an extension that was not asked for. */
  UnsupportedExtension = 110,
  /** A certificate could not be fetched from the URL that was given. */
  CertificateUnobtainable = 111,
  /** The server does not serve the host name that the client asked for. */
  UnrecognizedName = 112,
  /** The server's OCSP response was not valid. */
  BadCertificateStatusResponse = 113,
  /** A fetched certificate did not match its hash. */
  BadCertificateHashValue = 114,
  /** The server has no pre-shared key for that identity. */
  UnknownPskIdentity = 115,
  /** The server wants a client certificate, and got none. */
  CertificateRequired = 116,
  /** The two ends have no ALPN protocol in common. */
  NoApplicationProtocol = 120,
  /** An alert that has no name here. */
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
