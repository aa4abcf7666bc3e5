import { setChainVerifier } from './qsslcertificate.js';
import { verifyChain } from './verification.js';

setChainVerifier(verifyChain);

export {
  QSsl,
  type AlertLevel,
  type AlertType,
  type AlternativeNameEntryType,
  type EncodingFormat,
  type KeyAlgorithm,
  type KeyType,
  type PeerVerifyMode,
  type SslError,
  type SslMode,
  type SslProtocol,
} from './qssl.js';
export { QSslCertificate, type Pkcs12Contents, type SubjectInfo } from './qsslcertificate.js';
export { QSslCipher } from './qsslcipher.js';
export { QSslConfiguration } from './qsslconfiguration.js';
export { QSslError } from './qsslerror.js';
export { QSslKey } from './qsslkey.js';
export { QSslPreSharedKeyAuthenticator } from './qsslpresharedkeyauthenticator.js';
export { QSslServer } from './qsslserver.js';
export { QSslSocket } from './qsslsocket.js';
