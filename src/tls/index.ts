export {
  QSsl,
  type AlternativeNameEntryType,
  type EncodingFormat,
  type KeyAlgorithm,
  type KeyType,
  type PeerVerifyMode,
  type SslMode,
  type SslProtocol,
} from './qssl.js';
export { QSslCertificate, type SubjectInfo } from './qsslcertificate.js';
export { QSslConfiguration } from './qsslconfiguration.js';
export { QSslError, type SslError } from './qsslerror.js';
export { QSslKey } from './qsslkey.js';
export { QSslServer } from './qsslserver.js';
export { QSslSocket } from './qsslsocket.js';
