export { QxtRPCError, type QxtRPCErrorCode } from './errors.js';
export { QxtAbstractConnectionManager } from './qxtabstractconnectionmanager.js';
export { QxtRPCPeer } from './qxtrpcpeer.js';
export { QxtRPCService } from './qxtrpcservice.js';
export { QxtTcpConnectionManager } from './qxttcpconnectionmanager.js';
export {
  QxtAbstractSignalSerializer,
  QxtDataStreamSignalSerializer,
  QxtLineSignalSerializer,
  type DeserializedData,
} from './serializers.js';
export type { CallArguments, QxtRPCRole, RemoteSlot, RequestOptions, VariantSlot } from './types.js';
