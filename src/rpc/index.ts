export { QxtRPCError, type QxtRPCErrorCode } from './errors.js';
export { QxtAbstractConnectionManager } from './qxt/qxtabstractconnectionmanager.js';
export { QxtLocalConnectionManager } from './qxt/qxtlocalconnectionmanager.js';
export { QxtRPCPeer } from './qxt/qxtrpcpeer.js';
export { QxtRPCService } from './qxt/qxtrpcservice.js';
export { QxtTcpConnectionManager } from './qxt/qxttcpconnectionmanager.js';
export {
  QxtAbstractSignalSerializer,
  QxtDataStreamSignalSerializer,
  QxtLineSignalSerializer,
  type DeserializedData,
} from './qxt/serializers.js';
export type { CallArguments, QxtRPCRole, RemoteSlot, RequestOptions, VariantSlot } from './qxt/types.js';
