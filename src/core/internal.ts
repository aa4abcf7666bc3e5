// Keys of members that our classes share with one another and that users never see.

/** QObject: a destructor. It runs once, before `destroyed`, while signals still work. */
export const kFinalize = Symbol('finalize');
/** QObject: how far its destruction has come. */
export const kLifecycle = Symbol('lifecycle');
/** QObject: lets the collector take it although its parent lives on. */
export const kLoosenParentHold = Symbol('loosenParentHold');
/** QIODevice: its DeviceReader, which holds the unread bytes. */
export const kReader = Symbol('reader');
/** QIODevice: the Transport under it, if it is a connection. */
export const kTransport = Symbol('transport');
/** QIODevice: its signals, which are undefined until somebody asks for them. */
export const kReadyRead = Symbol('readyRead');
export const kBytesWritten = Symbol('bytesWritten');
export const kReadChannelFinished = Symbol('readChannelFinished');
/** QVariant: a stand-in that prints as it does, but with its value put through a function. */
export const kPrintedAs = Symbol('printedAs');

export enum Lifecycle {
  Alive,
  Destroying,
  Destroyed,
}
