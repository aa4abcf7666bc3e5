export { QxtRPCError, type QxtRPCErrorCode } from './errors.js';
export { QxtAbstractConnectionManager } from './connections/qxtabstractconnectionmanager.js';
export { QxtLocalConnectionManager } from './connections/qxtlocalconnectionmanager.js';
export { QxtRPCPeer } from './qxt/qxtrpcpeer.js';
export { QxtRPCService } from './qxt/qxtrpcservice.js';
export { QxtTcpConnectionManager } from './connections/qxttcpconnectionmanager.js';
export {
  QxtAbstractSignalSerializer,
  QxtDataStreamSignalSerializer,
  QxtLineSignalSerializer,
  type DeserializedData,
} from './qxt/serializers.js';
export type { CallArguments, QxtRPCRole, RemoteSlot, RequestOptions, VariantSlot } from './qxt/types.js';
export * from './remote-objects/index.js';
