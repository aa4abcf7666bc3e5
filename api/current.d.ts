import type { Core } from '../values/value-types.js';
import type { Duplex } from 'node:stream';
import type { Gui } from '../values/gui-types.js';
import type { KeyObject } from 'node:crypto';
import type { Readable } from 'node:stream';
import type { Writable } from 'node:stream';
import type { X509Certificate } from 'node:crypto';

interface AbortOptions {
    signal?: AbortSignal | undefined;
}

type AddressLike = QHostAddress | string;

declare enum AlertLevel {
    Warning = 0,
    Fatal = 1,
    Unknown = 2
}

declare enum AlertType {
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
    UnknownAlertMessage = 255
}

declare enum AllowedSchemas {
    BuiltInSchemasOnly = 0,
    AllowExternalRegistration = 1
}

declare enum AlternativeNameEntryType {
    EmailEntry = 0,
    DnsEntry = 1,
    IpAddressEntry = 2
}

type ArgumentsOf<Signature extends string> = MappedAll<ParameterTypes<Signature>, 'plain'>;

declare enum Attribute {
    HttpStatusCodeAttribute = 0,
    HttpReasonPhraseAttribute = 1,
    RedirectionTargetAttribute = 2,
    ConnectionEncryptedAttribute = 3,
    CustomVerbAttribute = 10,
    RedirectPolicyAttribute = 22,
    User = 1000,
    UserMax = 32767
}

type AttributeValue<Code extends number> = Code extends keyof AttributeValues ? AttributeValues[Code] : unknown;

interface AttributeValues {
    [Attribute.HttpStatusCodeAttribute]: number;
    [Attribute.HttpReasonPhraseAttribute]: string;
    [Attribute.RedirectionTargetAttribute]: URL;
    [Attribute.ConnectionEncryptedAttribute]: boolean;
    [Attribute.CustomVerbAttribute]: string;
    [Attribute.RedirectPolicyAttribute]: RedirectPolicy;
}

type BareType<Text extends string> = Trim<Text> extends `const ${infer Rest}` ? BareType<Rest> : Trim<Text> extends `${infer Rest}&` ? BareType<Rest> : Trim<Text> extends `${infer Rest} const` ? BareType<Rest> : Trim<Text> extends `${infer Rest}>const` ? `${Rest}>` : Squeeze<Trim<Text>>;

declare const BASES: {
    QFile: string;
    QIODeviceBase: string;
    QSslSocket: string;
    QTcpSocket: string;
    QUdpSocket: string;
};

type BigIntName = `${'q' | 'qu'}${'int64' | 'longlong'}` | `${'' | 'u'}${'int64_t' | 'long'}` | `${'' | 'unsigned '}${'long' | 'long long'}${'' | ' int'}` | 'signed long' | 'qsizetype';

declare enum BindFlag {
    DefaultForPlatform = 0,
    ShareAddress = 1,
    DontShareAddress = 2,
    ReuseAddressHint = 4
}

type BitsLike = readonly boolean[] | string;

declare enum ByteOrder {
    BigEndian = 0,
    LittleEndian = 1
}

type Bytes = Uint8Array | string;

type CallArguments<Name extends string> = OrVariants<InputsOf<Name>>;

declare enum Capability {
    TunnelingCapability = 1,
    ListeningCapability = 2,
    UdpTunnelingCapability = 4,
    CachingCapability = 8,
    HostNameLookupCapability = 16,
    SctpTunnelingCapability = 32,
    SctpListeningCapability = 64
}

type CborMap = Map<Core.QCborValue, Core.QCborValue>;

type ClassOf<T> = abstract new (...args: never) => T;

interface Connection extends Disposable {
    disconnect(): boolean;
    isConnected(): boolean;
}

declare enum ConnectionType {
    AutoConnection = 0,
    DirectConnection = 1,
    QueuedConnection = 2,
    UniqueConnection = 128,
    SingleShotConnection = 256
}

interface ContainerTypedefs {
    QStringList: 'QList<QString>';
    QByteArrayList: 'QList<QByteArray>';
    QVariantList: 'QList<QVariant>';
    QVariantMap: 'QMap<QString,QVariant>';
    QVariantHash: 'QHash<QString,QVariant>';
    QVariantPair: 'QPair<QVariant,QVariant>';
}

declare enum ContentType {
    MixedType = 0,
    RelatedType = 1,
    FormDataType = 2,
    AlternativeType = 3
}

type Data<T> = Sides<T, Loose<T>>;

interface DatagramSender {
    address?: QHostAddress;
    port?: number;
}

interface DeserializedData<Argument = unknown> {
    readonly size: number;
    readonly name: string;
    readonly args: readonly Argument[];
    readonly rejection?: string;
    readonly protocolError?: string;
}

interface DuplexDevice extends QIODevice {
    readBufferSize(): number;
    setReadBufferSize(size: number): void;
}

type DuplexLike = (Readable & Writable) | {
    readable: Readable;
    writable: Writable;
};

type EmittedOf<Signature extends string> = MappedAll<ParameterTypes<Signature>, 'emitted'>;

declare enum Encoding {
    Utf8 = 0,
    Utf16 = 1,
    Utf16LE = 2,
    Utf16BE = 3,
    Utf32 = 4,
    Utf32LE = 5,
    Utf32BE = 6,
    Latin1 = 7,
    System = 8
}

declare enum EncodingFormat {
    Pem = 0,
    Der = 1
}

declare const ENUMS: {
    Qt: string;
    QAbstractAnimation: string;
    QAbstractItemModel: string;
    QAbstractSocket: string;
    QCryptographicHash: string;
    QDataStream: string;
    QDir: string;
    QDnsLookup: string;
    QEasingCurve: string;
    QEvent: string;
    QFileDevice: string;
    QFont: string;
    QHostAddress: string;
    QHostInfo: string;
    QIODevice: string;
    QIcon: string;
    QImage: string;
    QItemSelectionModel: string;
    QJsonParseError: string;
    QJsonValue: string;
    QKeySequence: string;
    QLocalServer: string;
    QLocalSocket: string;
    QLocale: string;
    QMessageBox: string;
    QMetaType: string;
    QNetworkAccessManager: string;
    QNetworkCookie: string;
    QNetworkInformation: string;
    QNetworkInterface: string;
    QNetworkProxy: string;
    QNetworkReply: string;
    QNetworkRequest: string;
    QPalette: string;
    QProcess: string;
    QRegularExpression: string;
    QRemoteObjectNode: string;
    QRemoteObjectReplica: string;
    QSerialPort: string;
    QSettings: string;
    QSizePolicy: string;
    QSocketNotifier: string;
    QSsl: string;
    QSslCertificate: string;
    QSslError: string;
    QSslSocket: string;
    QStandardPaths: string;
    QSystemTrayIcon: string;
    QTextStream: string;
    QThread: string;
    QTimeLine: string;
    QWebSocketProtocol: string;
};

type Exactly<T> = Sides<T, T>;

declare enum FileError {
    NoError = 0,
    ReadError = 1,
    WriteError = 2,
    FatalError = 3,
    ResourceError = 4,
    OpenError = 5,
    AbortError = 6,
    TimeOutError = 7,
    UnspecifiedError = 8,
    RemoveError = 9,
    RenameError = 10,
    PositionError = 11,
    ResizeError = 12,
    PermissionsError = 13,
    CopyError = 14
}

declare abstract class FileErrorConstants extends QIODevice {
    static readonly FileError: typeof FileError;
    static readonly NoError = FileError.NoError;
    static readonly ReadError = FileError.ReadError;
    static readonly WriteError = FileError.WriteError;
    static readonly FatalError = FileError.FatalError;
    static readonly ResourceError = FileError.ResourceError;
    static readonly OpenError = FileError.OpenError;
    static readonly AbortError = FileError.AbortError;
    static readonly TimeOutError = FileError.TimeOutError;
    static readonly UnspecifiedError = FileError.UnspecifiedError;
    static readonly RemoveError = FileError.RemoveError;
    static readonly RenameError = FileError.RenameError;
    static readonly PositionError = FileError.PositionError;
    static readonly ResizeError = FileError.ResizeError;
    static readonly PermissionsError = FileError.PermissionsError;
    static readonly CopyError = FileError.CopyError;
}

declare enum FindChildOption {
    FindDirectChildrenOnly = 0,
    FindChildrenRecursively = 1
}

declare enum FloatingPointPrecision {
    SinglePrecision = 0,
    DoublePrecision = 1
}

declare abstract class FramedSerializer extends QxtAbstractSignalSerializer {
    version(): number;
    serialize(name: string, args?: readonly unknown[]): Buffer;
    canDeserialize(data: Uint8Array): boolean;
    deserialize(data: Uint8Array): DeserializedData<QVariant>;
}

declare function fromSettingsText(text: string): QVariant;

type FunctionOrSignal<Slot> = Slot | {
    emit: Slot;
};

type HeaderValue<Header extends KnownHeaders> = Header extends KnownHeaders.ContentLengthHeader ? number : Header extends KnownHeaders.LastModifiedHeader | KnownHeaders.IfModifiedSinceHeader ? Date : string;

declare enum HostInfoError {
    NoError = 0,
    HostNotFound = 1,
    UnknownError = 2
}

type InputOf<Name extends string> = Mapped<Name, 'input', unknown>;

type InputsOf<Signature extends string> = MappedAll<ParameterTypes<Signature>, 'input'>;

declare abstract class InterfaceConstants {
    static readonly InterfaceFlag: typeof InterfaceFlag;
    static readonly IsUp: number;
    static readonly IsRunning: number;
    static readonly CanBroadcast: number;
    static readonly IsLoopBack: number;
    static readonly IsPointToPoint: number;
    static readonly CanMulticast: number;
    static readonly InterfaceType: typeof InterfaceType;
    static readonly Unknown = InterfaceType.Unknown;
    static readonly Loopback = InterfaceType.Loopback;
    static readonly Virtual = InterfaceType.Virtual;
    static readonly Ethernet = InterfaceType.Ethernet;
    static readonly Slip = InterfaceType.Slip;
    static readonly CanBus = InterfaceType.CanBus;
    static readonly Ppp = InterfaceType.Ppp;
    static readonly Fddi = InterfaceType.Fddi;
    static readonly Wifi = InterfaceType.Wifi;
    static readonly Phonet = InterfaceType.Phonet;
    static readonly Ieee802154 = InterfaceType.Ieee802154;
    static readonly SixLoWPAN = InterfaceType.SixLoWPAN;
    static readonly Ieee80216 = InterfaceType.Ieee80216;
    static readonly Ieee1394 = InterfaceType.Ieee1394;
    static readonly Ieee80211 = InterfaceType.Wifi;
    abstract flags(): number;
}

declare enum InterfaceFlag {
    IsUp = 1,
    IsRunning = 2,
    CanBroadcast = 4,
    IsLoopBack = 8,
    IsPointToPoint = 16,
    CanMulticast = 32
}

declare enum InterfaceType {
    Unknown = 0,
    Loopback = 1,
    Virtual = 2,
    Ethernet = 3,
    Slip = 4,
    CanBus = 5,
    Ppp = 6,
    Fddi = 7,
    Wifi = 8,
    Phonet = 9,
    Ieee802154 = 10,
    SixLoWPAN = 11,
    Ieee80216 = 12,
    Ieee1394 = 13
}

declare const IP_FREEBIND: number;

declare const IP_MTU: number;

declare const IP_MULTICAST_IF: number;

declare const IP_MULTICAST_LOOP: number;

declare const IP_MULTICAST_TTL: number;

declare const IP_TOS: number;

declare const IP_TTL: number;

declare const IPPROTO_IP: number;

declare const IPPROTO_IPV6: number;

declare const IPPROTO_TCP: number;

declare const IPPROTO_UDP: number;

declare const IPV6_MTU: number;

declare const IPV6_MULTICAST_HOPS: number;

declare const IPV6_MULTICAST_IF: number;

declare const IPV6_MULTICAST_LOOP: number;

declare const IPV6_TCLASS: number;

declare const IPV6_UNICAST_HOPS: number;

declare const IPV6_V6ONLY: number;

type IsBalanced<Text extends string> = Text extends `${string}<${infer Inner}` ? Inner extends `${infer Left}>${infer Right}` ? IsBalanced<`${Left}${Right}`> : false : Text extends `${string}(${infer Inner}` ? Inner extends `${infer Left})${infer Right}` ? IsBalanced<`${Left}${Right}`> : false : true;

declare enum ItemDataRole {
    DisplayRole = 0,
    DecorationRole = 1,
    EditRole = 2,
    ToolTipRole = 3,
    StatusTipRole = 4,
    WhatsThisRole = 5,
    FontRole = 6,
    TextAlignmentRole = 7,
    BackgroundRole = 8,
    ForegroundRole = 9,
    CheckStateRole = 10,
    UserRole = 256
}

type JsonInput = null | boolean | number | string | object;

declare enum KeyAlgorithm {
    Opaque = 0,
    Rsa = 1,
    Dsa = 2,
    Ec = 3,
    Dh = 4
}

declare enum KeyType {
    PrivateKey = 0,
    PublicKey = 1
}

declare enum KnownHeaders {
    ContentTypeHeader = 0,
    ContentLengthHeader = 1,
    LocationHeader = 2,
    LastModifiedHeader = 3,
    CookieHeader = 4,
    SetCookieHeader = 5,
    ContentDispositionHeader = 6,
    UserAgentHeader = 7,
    ServerHeader = 8,
    IfModifiedSinceHeader = 9,
    ETagHeader = 10,
    IfMatchHeader = 11,
    IfNoneMatchHeader = 12
}

type Listener = Slot<[info: QHostInfo]>;

type ListOf<Item, S extends Side> = S extends 'input' ? readonly Item[] | TypedArrayOf<Item> : Item[];

declare enum LocalServerOption {
    NoOptions = 0,
    UserAccessOption = 1,
    GroupAccessOption = 2,
    OtherAccessOption = 4,
    WorldAccessOption = 7,
    AbstractNamespaceOption = 8
}

declare abstract class LocalSocketConstants extends QIODevice {
    static readonly LocalSocketState: typeof LocalSocketState;
    static readonly UnconnectedState = LocalSocketState.UnconnectedState;
    static readonly ConnectingState = LocalSocketState.ConnectingState;
    static readonly ConnectedState = LocalSocketState.ConnectedState;
    static readonly ClosingState = LocalSocketState.ClosingState;
    static readonly LocalSocketError: typeof LocalSocketError;
    static readonly ConnectionRefusedError = LocalSocketError.ConnectionRefusedError;
    static readonly PeerClosedError = LocalSocketError.PeerClosedError;
    static readonly ServerNotFoundError = LocalSocketError.ServerNotFoundError;
    static readonly SocketAccessError = LocalSocketError.SocketAccessError;
    static readonly SocketResourceError = LocalSocketError.SocketResourceError;
    static readonly SocketTimeoutError = LocalSocketError.SocketTimeoutError;
    static readonly DatagramTooLargeError = LocalSocketError.DatagramTooLargeError;
    static readonly ConnectionError = LocalSocketError.ConnectionError;
    static readonly UnsupportedSocketOperationError = LocalSocketError.UnsupportedSocketOperationError;
    static readonly OperationError = LocalSocketError.OperationError;
    static readonly UnknownSocketError = LocalSocketError.UnknownSocketError;
    static readonly SocketOption: typeof LocalSocketOption;
    static readonly NoOptions: number;
    static readonly AbstractNamespaceOption: number;
}

declare enum LocalSocketError {
    ConnectionRefusedError = 0,
    PeerClosedError = 1,
    ServerNotFoundError = 2,
    SocketAccessError = 3,
    SocketResourceError = 4,
    SocketTimeoutError = 5,
    DatagramTooLargeError = 6,
    ConnectionError = 7,
    UnsupportedSocketOperationError = 10,
    OperationError = 19,
    UnknownSocketError = -1
}

declare enum LocalSocketOption {
    NoOptions = 0,
    AbstractNamespaceOption = 1
}

declare enum LocalSocketState {
    UnconnectedState = 0,
    ConnectingState = 2,
    ConnectedState = 3,
    ClosingState = 6
}

type Loose<T> = T extends Buffer ? Uint8Array : T extends Core.QColor ? Omit<Core.QColor, 'alpha'> & {
    alpha?: number;
} : T extends Core.QPoint | Core.QSize ? T : T extends bigint ? bigint | number : T extends Map<infer Key, infer Item> ? ReadonlyMap<Key, Loose<Item>> | (Key extends string ? Readonly<Record<string, Item>> : never) : T extends unknown[] ? {
    readonly [Index in keyof T]: Loose<T[Index]>;
} : {
    readonly [Key in keyof T]?: Loose<T[Key]>;
};

type MapOf<KeyName extends string, Key, Item, S extends Side> = S extends 'input' ? ReadonlyMap<Key, Item> | (BareType<KeyName> extends 'QString' | 'QString?' ? Readonly<Record<string, Item>> : never) : [S, BareType<KeyName>] extends ['plain' | 'emitted', 'QString'] ? Record<string, Item> : Map<Key, Item>;

type Mapped<Name extends string, S extends Side, Variant> = string extends Name ? unknown : Named<BareType<Name>, S, Variant>;

type MappedAll<Names extends string[], S extends Side> = {
    [Index in keyof Names]: Mapped<Names[Index], S, unknown>;
};

type Named<Name extends string, S extends Side, Variant> = Name extends 'QVariant' ? Variant : Name extends keyof QtTypes ? Registered<QtTypes[Name], S, Variant> : Name extends keyof TwoSidedTypes<Variant> ? TwoSidedTypes<Variant>[Name][S] : Name extends keyof ContainerTypedefs ? Mapped<ContainerTypedefs[Name], S, Variant> : Name extends `${infer Outer}<${infer Args}>` ? Template<Trim<Outer>, SplitTypes<Args>, S, Variant> : Name extends QtEnumName ? number : unknown;

declare enum NetworkError {
    NoError = 0,
    ConnectionRefusedError = 1,
    RemoteHostClosedError = 2,
    HostNotFoundError = 3,
    TimeoutError = 4,
    OperationCanceledError = 5,
    SslHandshakeFailedError = 6,
    TemporaryNetworkFailureError = 7,
    NetworkSessionFailedError = 8,
    BackgroundRequestNotAllowedError = 9,
    TooManyRedirectsError = 10,
    InsecureRedirectError = 11,
    UnknownNetworkError = 99,
    ProxyConnectionRefusedError = 101,
    ProxyConnectionClosedError = 102,
    ProxyNotFoundError = 103,
    ProxyTimeoutError = 104,
    ProxyAuthenticationRequiredError = 105,
    UnknownProxyError = 199,
    ContentAccessDenied = 201,
    ContentOperationNotPermittedError = 202,
    ContentNotFoundError = 203,
    AuthenticationRequiredError = 204,
    ContentReSendError = 205,
    ContentConflictError = 206,
    ContentGoneError = 207,
    UnknownContentError = 299,
    ProtocolUnknownError = 301,
    ProtocolInvalidOperationError = 302,
    ProtocolFailure = 399,
    InternalServerError = 401,
    OperationNotImplementedError = 402,
    ServiceUnavailableError = 403,
    UnknownServerError = 499
}

declare enum NetworkLayerProtocol {
    IPv4Protocol = 0,
    IPv6Protocol = 1,
    AnyIPProtocol = 2,
    UnknownNetworkLayerProtocol = -1
}

declare enum NodeErrorCode {
    NoError = 0,
    RegistryNotAcquired = 1,
    RegistryAlreadyHosted = 2,
    NodeIsNoServer = 3,
    ServerAlreadyCreated = 4,
    UnintendedRegistryHosting = 5,
    OperationNotValidOnClientNode = 6,
    SourceNotRegistered = 7,
    MissingObjectName = 8,
    HostUrlInvalid = 9,
    ProtocolMismatch = 10,
    ListenFailed = 11,
    RpcError = 100
}

declare enum NotifierType {
    Read = 0,
    Write = 1,
    Exception = 2
}

type NumberName = `${'q' | 'qu'}int${8 | 16 | 32}` | `${'' | 'u'}int${8 | 16 | 32}_t` | `${'' | 'u' | 'signed ' | 'unsigned '}${'char' | 'short' | 'int'}` | `${'' | 'unsigned '}short int` | 'signed' | 'unsigned' | 'float' | 'double' | 'qreal' | `char${16 | 32}_t` | 'QCborSimpleType';

declare abstract class OpenModeConstants extends QObject {
    static readonly OpenModeFlag: typeof OpenModeFlag;
    static readonly NotOpen: number;
    static readonly ReadOnly: number;
    static readonly WriteOnly: number;
    static readonly ReadWrite: number;
    static readonly Append: number;
    static readonly Truncate: number;
    static readonly Text: number;
    static readonly Unbuffered: number;
}

declare enum OpenModeFlag {
    NotOpen = 0,
    ReadOnly = 1,
    WriteOnly = 2,
    ReadWrite = 3,
    Append = 4,
    Truncate = 8,
    Text = 16,
    Unbuffered = 32
}

declare enum Operation {
    HeadOperation = 1,
    GetOperation = 2,
    PutOperation = 3,
    PostOperation = 4,
    DeleteOperation = 5,
    CustomOperation = 6
}

declare enum Orientation {
    Horizontal = 1,
    Vertical = 2
}

type OrVariants<Inputs extends unknown[]> = {
    [Index in keyof Inputs]: Inputs[Index] | QVariant;
};

type PairOf<First, Second, S extends Side> = S extends 'input' ? readonly [First, Second] : [First, Second];

type ParameterTypes<Text extends string> = Unwrap<Trim<Plain<Text>>> extends `${string}(${infer List})` ? string extends List ? string[] : Trim<List> extends '' | 'void' ? [] : TypesOfParameters<SplitTypes<Trim<List> extends `${infer Start},${'' | ' '}QPrivateSignal` ? Start : List>> : string[];

declare enum PauseMode {
    PauseNever = 0,
    PauseOnSslErrors = 1
}

interface PeerCredentials {
    readonly pid: number | null;
    readonly uid: number | null;
    readonly gid: number | null;
}

declare enum PeerVerifyMode {
    VerifyNone = 0,
    QueryPeer = 1,
    VerifyPeer = 2,
    AutoVerifyPeer = 3
}

interface Pkcs12Contents {
    key?: QSslKey;
    certificate?: QSslCertificate;
    caCertificates?: QSslCertificate[];
}

type Plain<Text extends string> = WithoutShifts<Without<Without<Without<Without<`${Text}\n`, '"', '"'>, '/*', '*/'>, '//', '\n'>, '{', '}'>>;

type PlainOf<Name extends string> = Mapped<Name, 'plain', unknown>;

type ProxyFilter = (name: string, typeName: string) => boolean;

declare enum ProxyType {
    DefaultProxy = 0,
    Socks5Proxy = 1,
    NoProxy = 2,
    HttpProxy = 3,
    HttpCachingProxy = 4
}

declare class QAbstractItemModelReplica extends ReplicaBase {
    readonly dataChanged: Signal<[topLeft: QModelIndex, bottomRight: QModelIndex, roles: number[]]>;
    readonly rowsInserted: RangeSignal;
    readonly rowsRemoved: RangeSignal;
    readonly rowsMoved: Signal<[parent: QModelIndex, first: number, last: number, destination: QModelIndex, row: number]>;
    readonly columnsInserted: RangeSignal;
    readonly headerDataChanged: Signal<[orientation: Orientation, first: number, last: number]>;
    readonly layoutChanged: Signal;
    readonly modelReset: Signal;
    rowCount(parent?: QModelIndex): number;
    columnCount(parent?: QModelIndex): number;
    hasChildren(parent?: QModelIndex): boolean;
    index(row: number, column?: number, parent?: QModelIndex): QModelIndex;
    data(index: QModelIndex, role?: number): unknown;
    hasData(index: QModelIndex, role?: number): boolean;
    flags(index: QModelIndex): number;
    headerData(section: number, orientation?: Orientation, role?: number): unknown;
    setData(index: QModelIndex, value: unknown, role?: number): boolean;
    availableRoles(): number[];
    roleNames(): Map<number, string>;
}

declare class QAbstractSocket extends SocketConstants {
    constructor(socketType: SocketType, parent?: QObject | null);
    get hostFound(): Signal;
    get connected(): Signal;
    get disconnected(): Signal;
    get stateChanged(): Signal<[state: SocketState]>;
    get errorOccurred(): Signal<[error: SocketError]>;
    get proxyAuthenticationRequired(): Signal<[proxy: QNetworkProxy, authenticator: QAuthenticator]>;
    connectToHost(host: AddressLike, port: number, openMode?: number, protocol?: NetworkLayerProtocol): void;
    disconnectFromHost(): void;
    close(): void;
    abort(): void;
    bind(port?: number, mode?: number): boolean;
    bind(address: AddressLike, port?: number, mode?: number): boolean;
    flush(): boolean;
    isValid(): boolean;
    state(): SocketState;
    error(): SocketError;
    socketType(): SocketType;
    socketDescriptor(): number;
    setSocketDescriptor(descriptor: number, state?: SocketState, openMode?: number): boolean;
    localAddress(): QHostAddress;
    localPort(): number;
    peerAddress(): QHostAddress;
    peerPort(): number;
    peerName(): string;
    readBufferSize(): number;
    setReadBufferSize(size: number): void;
    connectTimeout(): number;
    setConnectTimeout(msecs: number): void;
    socketOption(option: SocketOption): number | null;
    setSocketOption(option: SocketOption, value: number | boolean): boolean;
    rawSocketOption(level: number, name: number): number | null;
    rawSocketOption(level: number, name: number, length: number): Buffer | null;
    setRawSocketOption(level: number, name: number, value: number | boolean | Uint8Array): boolean;
    waitForConnected(msecs?: number): boolean;
    waitForReadyRead(msecs?: number): boolean;
    waitForBytesWritten(msecs?: number): boolean;
    waitForDisconnected(msecs?: number): boolean;
    waitForConnectedAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    waitForReadyReadAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    waitForBytesWrittenAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    waitForDisconnectedAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    pauseMode(): PauseMode;
    setPauseMode(mode: PauseMode): void;
    resume(): void;
    proxy(): QNetworkProxy;
    setProxy(proxy: QNetworkProxy | ProxyType): void;
    ref(): this;
    unref(): this;
    isSequential(): boolean;
    bytesAvailable(): number;
    bytesToWrite(): number;
    toDuplex(): Duplex;
    protected readData(target: Buffer): number;
    protected writeData(data: Buffer): number;
    protected skipData(maxSize: number): number;
    protected setLocalAddress(address: AddressLike): void;
    protected setLocalPort(port: number): void;
    protected setPeerAddress(address: AddressLike): void;
    protected setPeerPort(port: number): void;
    protected setPeerName(name: string): void;
    protected setSocketState(state: SocketState): void;
    protected setSocketError(error: SocketError): void;
}

declare class QAuthenticator {
    constructor(realm?: string);
    realm(): string;
    user(): string;
    setUser(user: string): void;
    password(): string;
    setPassword(password: string): void;
    isNull(): boolean;
    equals(other: QAuthenticator): boolean;
}

declare class QBitArray implements Iterable<boolean> {
    constructor(bits?: BitsLike);
    size(): number;
    testBit(index: number): boolean;
    bits(): Buffer;
    equals(other: QBitArray): boolean;
    [Symbol.iterator](): IterableIterator<boolean>;
    toString(): string;
    toJSON(): string;
}

interface QBrush {
    style: number;
    color: QColor | null;
    texture?: Buffer | null;
    gradient?: QGradient;
    transform?: QTransform;
}

declare class QBuffer extends QIODevice {
    constructor(parent?: QObject | null);
    constructor(data: Bytes, parent?: QObject | null);
    data(): Buffer;
    setData(data: Bytes): void;
    open(mode: number): boolean;
    size(): number;
    seek(pos: number): boolean;
    canReadLine(): boolean;
    protected readData(target: Buffer): number;
    protected writeData(data: Buffer): number;
}

type QCborValue = undefined | null | boolean | number | bigint | string | Buffer | QCborValue[] | Map<QCborValue, QCborValue> | {
    cborTag: number | bigint;
    value: QCborValue;
} | {
    cborSimpleType: number;
};

interface QColor {
    red: number;
    green: number;
    blue: number;
    alpha: number;
}

declare function qCompress(data: Bytes, compressionLevel?: number): Buffer;

interface QCursor {
    shape: number;
    isPixmap?: boolean;
    pixmap?: Buffer | null;
    bitmap?: Buffer | null;
    mask?: Buffer | null;
    hotSpot?: QPoint;
}

declare class QDataStream {
    static readonly Status: typeof Status;
    static readonly Ok = Status.Ok;
    static readonly ReadPastEnd = Status.ReadPastEnd;
    static readonly ReadCorruptData = Status.ReadCorruptData;
    static readonly WriteFailed = Status.WriteFailed;
    static readonly SizeLimitExceeded = Status.SizeLimitExceeded;
    static readonly ByteOrder: typeof ByteOrder;
    static readonly BigEndian = ByteOrder.BigEndian;
    static readonly LittleEndian = ByteOrder.LittleEndian;
    static readonly FloatingPointPrecision: typeof FloatingPointPrecision;
    static readonly SinglePrecision = FloatingPointPrecision.SinglePrecision;
    static readonly DoublePrecision = FloatingPointPrecision.DoublePrecision;
    static readonly Qt_4_0: number;
    static readonly Qt_4_1: number;
    static readonly Qt_4_2: number;
    static readonly Qt_4_3: number;
    static readonly Qt_4_4: number;
    static readonly Qt_4_5: number;
    static readonly Qt_4_6: number;
    static readonly Qt_4_7: number;
    static readonly Qt_4_8: number;
    static readonly Qt_4_9: number;
    static readonly Qt_5_0: number;
    static readonly Qt_5_1: number;
    static readonly Qt_5_2: number;
    static readonly Qt_5_3: number;
    static readonly Qt_5_4: number;
    static readonly Qt_5_5: number;
    static readonly Qt_5_6: number;
    static readonly Qt_5_7: number;
    static readonly Qt_5_8: number;
    static readonly Qt_5_9: number;
    static readonly Qt_5_10: number;
    static readonly Qt_5_11: number;
    static readonly Qt_5_12: number;
    static readonly Qt_5_13: number;
    static readonly Qt_5_14: number;
    static readonly Qt_5_15: number;
    static readonly Qt_6_0: number;
    static readonly Qt_6_1: number;
    static readonly Qt_6_2: number;
    static readonly Qt_6_3: number;
    static readonly Qt_6_4: number;
    static readonly Qt_6_5: number;
    static readonly Qt_6_6: number;
    static readonly Qt_6_7: number;
    static readonly Qt_6_8: number;
    static readonly Qt_6_9: number;
    static readonly Qt_6_10: number;
    static readonly Qt_6_11: number;
    static readonly Qt_6_12: number;
    constructor(source?: Uint8Array | QIODevice | null);
    read<Name extends string>(typeName: Name): ValueOf<Name>;
    readJS<Name extends string>(typeName: Name): PlainOf<Name>;
    write<Name extends string>(typeName: Name, value: InputOf<NoInfer<Name>>): this;
    readRawData(size: number): Buffer;
    skipRawData(size: number): number;
    writeRawData(data: Bytes): number;
    readBytes(): Buffer;
    writeBytes(data: Bytes): this;
    toBuffer(): Buffer;
    device(): QIODevice | null;
    setDevice(device: QIODevice | null): void;
    atEnd(): boolean;
    version(): number;
    setVersion(version: number): void;
    byteOrder(): ByteOrder;
    setByteOrder(order: ByteOrder): void;
    floatingPointPrecision(): FloatingPointPrecision;
    setFloatingPointPrecision(precision: FloatingPointPrecision): void;
    allocationLimit(): number;
    setAllocationLimit(bytes: number): void;
    status(): Status;
    setStatus(status: Status): void;
    resetStatus(): void;
    errorString(): string;
    startTransaction(): void;
    commitTransaction(): boolean;
    rollbackTransaction(): void;
    abortTransaction(): void;
}

declare class QDate {
    constructor();
    constructor(year: number, month: number, day: number);
    static fromJulianDay(julianDay: number): QDate;
    isNull(): boolean;
    isValid(): boolean;
    toJulianDay(): number;
    year(): number;
    month(): number;
    day(): number;
    equals(other: QDate): boolean;
    toString(): string;
    toJSON(): string | null;
}

declare class QDateTime {
    static readonly TimeSpec: typeof TimeSpec;
    static readonly LocalTime = TimeSpec.LocalTime;
    static readonly UTC = TimeSpec.UTC;
    static readonly OffsetFromUTC = TimeSpec.OffsetFromUTC;
    static readonly TimeZone = TimeSpec.TimeZone;
    constructor(date?: QDate, time?: QTime, zone?: TimeZoneLike);
    static fromMSecsSinceEpoch(msecs: number, zone?: TimeZoneLike): QDateTime;
    static fromDate(date: Date, zone?: TimeZoneLike): QDateTime;
    static currentDateTime(): QDateTime;
    static currentDateTimeUtc(): QDateTime;
    date(): QDate;
    time(): QTime;
    timeSpec(): TimeSpec;
    timeZoneId(): string;
    offsetFromUtc(): number;
    isNull(): boolean;
    isValid(): boolean;
    toMSecsSinceEpoch(): number;
    equals(other: QDateTime): boolean;
    toDate(): Date;
    toString(): string;
    toJSON(): string | null;
}

interface QEasingCurve {
    type: number;
    functionAddress: bigint;
    parameters: {
        period: number;
        amplitude: number;
        overshoot: number;
        bezierPoints?: QPoint[];
        tcbPoints?: {
            point: QPoint;
            tension: number;
            continuity: number;
            bias: number;
        }[];
    } | null;
}

declare class QElapsedTimer {
    start(): void;
    restart(): number;
    elapsed(): number;
    nsecsElapsed(): number;
    hasExpired(msecs: number): boolean;
    isValid(): boolean;
    invalidate(): void;
    equals(other: QElapsedTimer): boolean;
}

declare class QEventLoop extends QObject {
    exec(): Promise<number>;
    exit(returnCode?: number): void;
    quit(): void;
    isRunning(): boolean;
}

declare class QFile extends FileErrorConstants {
    static readonly NewOnly: number;
    static readonly ExistingOnly: number;
    constructor(parent?: QObject | null);
    constructor(name: string, parent?: QObject | null);
    static exists(name: string): boolean;
    static remove(name: string): boolean;
    fileName(): string;
    setFileName(name: string): void;
    exists(): boolean;
    open(mode: number): boolean;
    close(): void;
    remove(): boolean;
    resize(size: number): boolean;
    flush(): boolean;
    handle(): number;
    error(): FileError;
    unsetError(): void;
    isSequential(): boolean;
    size(): number;
    atEnd(): boolean;
    protected readData(target: Buffer): number;
    protected writeData(data: Buffer): number;
}

interface QFont {
    family: string;
    styleName?: string;
    pointSize: number;
    pixelSize: number;
    styleHint: number;
    styleStrategy: number;
    weight: number;
    italic: boolean;
    oblique: boolean;
    underline: boolean;
    overline: boolean;
    strikeOut: boolean;
    fixedPitch: boolean;
    kerning: boolean;
    stretch?: number;
    ignorePitch?: boolean;
    absoluteLetterSpacing?: boolean;
    letterSpacing?: number;
    wordSpacing?: number;
    hintingPreference?: number;
    capitalization?: number;
    fallbackFamilies?: string[];
    features?: Map<string, number>;
    variableAxes?: Map<string, number>;
}

interface QGradient {
    type: number;
    spread?: number;
    coordinateMode?: number;
    interpolationMode?: number;
    stops: [position: number, color: QColor | null][];
    start?: QPoint;
    finalStop?: QPoint;
    center?: QPoint;
    focalPoint?: QPoint;
    radius?: number;
    focalRadius?: number;
    angle?: number;
}

declare class QHostAddress {
    static readonly Null: QHostAddress;
    static readonly Any: QHostAddress;
    static readonly AnyIPv4: QHostAddress;
    static readonly AnyIPv6: QHostAddress;
    static readonly LocalHost: QHostAddress;
    static readonly LocalHostIPv6: QHostAddress;
    static readonly Broadcast: QHostAddress;
    static readonly StrictConversion = 0;
    static readonly ConvertV4MappedToIPv4 = 1;
    static readonly ConvertV4CompatToIPv4 = 2;
    static readonly ConvertUnspecifiedAddress = 4;
    static readonly ConvertLocalHost = 8;
    static readonly TolerantConversion = 255;
    constructor(address?: AddressLike | number | Uint8Array, scopeId?: string);
    static parseSubnet(text: string): [network: QHostAddress, prefixLength: number];
    protocol(): NetworkLayerProtocol;
    scopeId(): string;
    isNull(): boolean;
    isLoopback(): boolean;
    isMulticast(): boolean;
    isLinkLocal(): boolean;
    isSiteLocal(): boolean;
    isUniqueLocalUnicast(): boolean;
    isGlobal(): boolean;
    isBroadcast(): boolean;
    isInSubnet(subnet: readonly [AddressLike, number]): boolean;
    isInSubnet(network: AddressLike, prefixLength: number): boolean;
    equals(other: AddressLike): boolean;
    isEqual(other: AddressLike, mode?: number): boolean;
    toIPv4Address(result?: {
        ok?: boolean;
    }): number;
    toIPv6Address(): Buffer;
    toString(): string;
    toJSON(): string;
}

declare class QHostInfo {
    static readonly HostInfoError: typeof HostInfoError;
    static readonly NoError = HostInfoError.NoError;
    static readonly HostNotFound = HostInfoError.HostNotFound;
    static readonly UnknownError = HostInfoError.UnknownError;
    constructor(lookupId?: number);
    static lookupHost(name: string, slot: Listener): number;
    static lookupHost(name: string, context: QObject, slot: Listener): number;
    static abortHostLookup(id: number): void;
    static fromName(name: string): QHostInfo;
    static localHostName(): string;
    static localDomainName(): string;
    addresses(): QHostAddress[];
    hostName(): string;
    error(): HostInfoError;
    errorString(): string;
    lookupId(): number;
    equals(other: QHostInfo): boolean;
}

declare class QHttpMultiPart extends QObject {
    static readonly ContentType: typeof ContentType;
    static readonly MixedType = ContentType.MixedType;
    static readonly RelatedType = ContentType.RelatedType;
    static readonly FormDataType = ContentType.FormDataType;
    static readonly AlternativeType = ContentType.AlternativeType;
    constructor(parent?: QObject | null);
    constructor(contentType: ContentType, parent?: QObject | null);
    append(part: QHttpPart): void;
    setContentType(contentType: ContentType): void;
    boundary(): Buffer;
    setBoundary(boundary: Bytes): void;
}

declare class QHttpPart {
    constructor(other?: QHttpPart);
    setHeader<Header extends KnownHeaders>(header: Header, value: HeaderValue<Header> | null): void;
    setRawHeader(name: string, value: Bytes | null): void;
    setBody(body: Bytes): void;
    setBodyDevice(device: QIODevice | null): void;
    equals(other: QHttpPart): boolean;
}

type QIcon = {
    engine: 'QPixmapIconEngine';
    entries: {
        pixmap: Buffer | null;
        fileName: string;
        size: QSize;
        mode: number;
        state: number;
    }[];
} | {
    engine: 'QIconLoaderEngine' | 'QThemeIconEngine';
    name: string;
} | {
    engine: 'svg';
    files: Map<number, string>;
    isCompressed: number;
    buffers: Map<number, Buffer>;
    pixmaps: Map<number, Buffer | null> | null;
};

declare function qInstallMessageHandler(next: QtMessageHandler | null): QtMessageHandler | null;

declare abstract class QIODevice extends OpenModeConstants implements AsyncIterable<Buffer> {
    get readyRead(): Signal;
    get bytesWritten(): Signal<[bytes: number]>;
    get aboutToClose(): Signal;
    get readChannelFinished(): Signal;
    protected readData(target: Buffer): number;
    protected writeData(data: Buffer): number;
    protected readLineData(target: Buffer): number;
    protected skipData(maxSize: number): number;
    open(mode: number): boolean;
    close(): void;
    openMode(): number;
    protected setOpenMode(mode: number): void;
    isOpen(): boolean;
    isReadable(): boolean;
    isWritable(): boolean;
    readChannelCount(): number;
    writeChannelCount(): number;
    isSequential(): boolean;
    isTextModeEnabled(): boolean;
    setTextModeEnabled(enabled: boolean): void;
    errorString(): string;
    setErrorString(text: string): void;
    pos(): number;
    seek(pos: number): boolean;
    reset(): boolean;
    size(): number;
    atEnd(): boolean;
    bytesAvailable(): number;
    bytesToWrite(): number;
    read(maxSize: number): Buffer;
    readInto(target: Uint8Array): number;
    readAll(): Buffer;
    readLine(maxSize?: number): Buffer;
    canReadLine(): boolean;
    peek(maxSize: number): Buffer;
    skip(maxSize: number): number;
    getChar(): number;
    putChar(byte: number | string): boolean;
    ungetChar(byte: number | string): void;
    write(data: Bytes): number;
    startTransaction(): void;
    commitTransaction(): void;
    rollbackTransaction(): void;
    isTransactionStarted(): boolean;
    waitForReadyRead(msecs?: number): boolean;
    waitForBytesWritten(msecs?: number): boolean;
    waitForReadyReadAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    waitForBytesWrittenAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    readExactly(size: number, options?: AbortOptions): Promise<Buffer>;
    readLineAsync(options?: ReadLineOptions): Promise<Buffer>;
    drained(limit?: number, options?: AbortOptions): Promise<void>;
    [Symbol.asyncIterator](): AsyncIterableIterator<Buffer>;
    toDuplex(): Duplex;
    static fromDuplex(stream: DuplexLike, parent?: QObject | null): DuplexDevice;
}

interface QJsonObject {
    [key: string]: QJsonValue;
}

type QJsonValue = null | boolean | number | string | QJsonValue[] | QJsonObject;

interface QLine {
    x1: number;
    y1: number;
    x2: number;
    y2: number;
}

declare class QLocalServer extends StreamServer {
    static readonly SocketOption: typeof LocalServerOption;
    static readonly NoOptions: number;
    static readonly UserAccessOption: number;
    static readonly GroupAccessOption: number;
    static readonly OtherAccessOption: number;
    static readonly WorldAccessOption: number;
    static readonly AbstractNamespaceOption: number;
    static removeServer(name: string): boolean;
    get newConnection(): Signal;
    listen(nameOrDescriptor: string | number): boolean;
    close(): void;
    serverName(): string;
    fullServerName(): string;
    socketOptions(): number;
    setSocketOptions(options: number): void;
    nextPendingConnection(): QLocalSocket | null;
    waitForNewConnection(msecs?: number, result?: TimeoutFlag): boolean;
    protected incomingConnection(descriptor: number): void;
    protected addPendingConnection(socket: QLocalSocket): void;
}

declare class QLocalSocket extends LocalSocketConstants {
    constructor(parent?: QObject | null);
    get connected(): Signal;
    get disconnected(): Signal;
    get stateChanged(): Signal<[state: LocalSocketState]>;
    get errorOccurred(): Signal<[error: LocalSocketError]>;
    get bytesWritten(): Signal<[bytes: number]>;
    connectToServer(openMode?: number): void;
    connectToServer(name: string, openMode?: number): void;
    open(openMode?: number): boolean;
    disconnectFromServer(): void;
    close(): void;
    abort(): void;
    flush(): boolean;
    isValid(): boolean;
    state(): LocalSocketState;
    error(): LocalSocketError;
    serverName(): string;
    setServerName(name: string): void;
    fullServerName(): string;
    socketOptions(): number;
    setSocketOptions(options: number): void;
    socketDescriptor(): number;
    setSocketDescriptor(descriptor: number, state?: LocalSocketState, openMode?: number): boolean;
    peerCredentials(): PeerCredentials | null;
    readBufferSize(): number;
    setReadBufferSize(size: number): void;
    waitForConnected(msecs?: number): boolean;
    waitForReadyRead(msecs?: number): boolean;
    waitForBytesWritten(msecs?: number): boolean;
    waitForDisconnected(msecs?: number): boolean;
    waitForConnectedAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    waitForReadyReadAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    waitForBytesWrittenAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    waitForDisconnectedAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    ref(): this;
    unref(): this;
    isSequential(): boolean;
    bytesAvailable(): number;
    canReadLine(): boolean;
    readAll(): Buffer;
    bytesToWrite(): number;
    toDuplex(): Duplex;
    protected readData(target: Buffer): number;
    protected readLineData(target: Buffer): number;
    protected skipData(maxSize: number): number;
    protected writeData(data: Buffer): number;
}

type QMatrix = Record<`m${1 | 2}${1 | 2}` | 'dx' | 'dy', number>;

interface QMessageLogContext {
    readonly category: string;
}

declare class QModelIndex {
    isValid(): boolean;
    row(): number;
    column(): number;
    parent(): QModelIndex;
    equals(other: QModelIndex): boolean;
}

declare class QNetworkAccessManager extends QObject {
    static readonly Operation: typeof Operation;
    static readonly HeadOperation = Operation.HeadOperation;
    static readonly GetOperation = Operation.GetOperation;
    static readonly PutOperation = Operation.PutOperation;
    static readonly PostOperation = Operation.PostOperation;
    static readonly DeleteOperation = Operation.DeleteOperation;
    static readonly CustomOperation = Operation.CustomOperation;
    readonly finished: Signal<[reply: QNetworkReply]>;
    readonly authenticationRequired: Signal<[reply: QNetworkReply, authenticator: QAuthenticator]>;
    readonly proxyAuthenticationRequired: Signal<[proxy: QNetworkProxy, authenticator: QAuthenticator]>;
    readonly sslErrors: Signal<[reply: QNetworkReply, errors: QSslError[]]>;
    readonly encrypted: Signal<[reply: QNetworkReply]>;
    get(request: RequestLike): QNetworkReply;
    head(request: RequestLike): QNetworkReply;
    post(request: RequestLike, data: RequestBody | QHttpMultiPart | null): QNetworkReply;
    put(request: RequestLike, data: RequestBody | QHttpMultiPart | null): QNetworkReply;
    deleteResource(request: RequestLike): QNetworkReply;
    sendCustomRequest(request: RequestLike, verb: string, data?: RequestBody | QHttpMultiPart | null): QNetworkReply;
    cookieJar(): QNetworkCookieJar;
    setCookieJar(jar: QNetworkCookieJar): void;
    proxy(): QNetworkProxy;
    setProxy(proxy: QNetworkProxy | ProxyType): void;
    proxyFactory(): QNetworkProxyFactory | null;
    setProxyFactory(factory: QNetworkProxyFactory | null): void;
    redirectPolicy(): RedirectPolicy;
    setRedirectPolicy(policy: RedirectPolicy): void;
    transferTimeout(): number;
    setTransferTimeout(msecs?: number): void;
    autoDeleteReplies(): boolean;
    setAutoDeleteReplies(enabled: boolean): void;
    clearConnectionCache(): void;
    clearAccessCache(): void;
    protected createRequest(operation: Operation, request: QNetworkRequest, data: RequestBody | null): QNetworkReply;
}

declare class QNetworkAddressEntry {
    constructor(ip?: AddressLike, prefixLength?: number, broadcast?: AddressLike);
    ip(): QHostAddress;
    prefixLength(): number;
    netmask(): QHostAddress;
    broadcast(): QHostAddress;
    equals(other: QNetworkAddressEntry): boolean;
}

declare class QNetworkCookie {
    static readonly RawForm: typeof RawForm;
    static readonly NameAndValueOnly = RawForm.NameAndValueOnly;
    static readonly Full = RawForm.Full;
    static readonly SameSite: typeof SameSite;
    constructor(name?: Bytes, value?: Bytes);
    constructor(other: QNetworkCookie);
    static parseCookies(text: Bytes): QNetworkCookie[];
    name(): Buffer;
    setName(name: Bytes): void;
    value(): Buffer;
    setValue(value: Bytes): void;
    domain(): string;
    setDomain(domain: string): void;
    path(): string;
    setPath(path: string): void;
    expirationDate(): QDateTime;
    setExpirationDate(date: QDateTime | Date | null): void;
    isSessionCookie(): boolean;
    isSecure(): boolean;
    setSecure(enable: boolean): void;
    isHttpOnly(): boolean;
    setHttpOnly(enable: boolean): void;
    sameSitePolicy(): SameSite;
    setSameSitePolicy(policy: SameSite): void;
    normalize(url: URL | string): void;
    toRawForm(form?: RawForm): Buffer;
    hasSameIdentifier(other: QNetworkCookie): boolean;
    equals(other: QNetworkCookie): boolean;
}

declare class QNetworkCookieJar extends QObject {
    cookiesForUrl(url: URL | string): QNetworkCookie[];
    setCookiesFromUrl(cookies: readonly QNetworkCookie[], url: URL | string): boolean;
    insertCookie(cookie: QNetworkCookie): boolean;
    updateCookie(cookie: QNetworkCookie): boolean;
    deleteCookie(cookie: QNetworkCookie): boolean;
    allCookies(): QNetworkCookie[];
    setAllCookies(cookies: readonly QNetworkCookie[]): void;
    protected validateCookie(cookie: QNetworkCookie, url: URL): boolean;
}

declare class QNetworkDatagram {
    constructor(data?: Bytes, destinationAddress?: AddressLike, port?: number);
    isValid(): boolean;
    isNull(): boolean;
    data(): Buffer;
    setData(data: Bytes): void;
    senderAddress(): QHostAddress;
    senderPort(): number;
    setSender(address: AddressLike, port?: number): void;
    destinationAddress(): QHostAddress;
    destinationPort(): number;
    setDestination(address: AddressLike, port: number): void;
    interfaceIndex(): number;
    setInterfaceIndex(index: number): void;
    hopLimit(): number;
    setHopLimit(count: number): void;
    makeReply(data: Bytes): QNetworkDatagram;
    equals(other: QNetworkDatagram): boolean;
}

declare class QNetworkInterface extends InterfaceConstants {
    static allInterfaces(): QNetworkInterface[];
    static allAddresses(): QHostAddress[];
    static interfaceFromName(name: string): QNetworkInterface;
    static interfaceFromIndex(index: number): QNetworkInterface;
    static interfaceIndexFromName(name: string): number;
    static interfaceNameFromIndex(index: number): string;
    isValid(): boolean;
    name(): string;
    humanReadableName(): string;
    index(): number;
    flags(): number;
    type(): InterfaceType;
    hardwareAddress(): string;
    maximumTransmissionUnit(): number;
    addressEntries(): QNetworkAddressEntry[];
    addresses(): QHostAddress[];
    equals(other: QNetworkInterface): boolean;
}

declare class QNetworkProxy {
    static readonly ProxyType: typeof ProxyType;
    static readonly DefaultProxy = ProxyType.DefaultProxy;
    static readonly Socks5Proxy = ProxyType.Socks5Proxy;
    static readonly NoProxy = ProxyType.NoProxy;
    static readonly HttpProxy = ProxyType.HttpProxy;
    static readonly HttpCachingProxy = ProxyType.HttpCachingProxy;
    static readonly Capability: typeof Capability;
    static readonly TunnelingCapability: number;
    static readonly ListeningCapability: number;
    static readonly UdpTunnelingCapability: number;
    static readonly CachingCapability: number;
    static readonly HostNameLookupCapability: number;
    constructor(type?: ProxyType, hostName?: string, port?: number, user?: string, password?: string);
    constructor(other: QNetworkProxy);
    static applicationProxy(): QNetworkProxy;
    static setApplicationProxy(proxy: QNetworkProxy | ProxyType): void;
    type(): ProxyType;
    setType(type: ProxyType): void;
    hostName(): string;
    setHostName(hostName: string): void;
    port(): number;
    setPort(port: number): void;
    user(): string;
    setUser(user: string): void;
    password(): string;
    setPassword(password: string): void;
    capabilities(): number;
    setCapabilities(capabilities: number): void;
    isCachingProxy(): boolean;
    isTransparentProxy(): boolean;
    hasRawHeader(name: string): boolean;
    rawHeader(name: string): Buffer;
    rawHeaderList(): string[];
    setRawHeader(name: string, value: Bytes | null): void;
    equals(other: QNetworkProxy): boolean;
}

declare abstract class QNetworkProxyFactory {
    abstract queryProxy(query: QNetworkProxyQuery): readonly QNetworkProxy[];
    static setApplicationProxyFactory(factory: QNetworkProxyFactory | null): void;
    static proxyForQuery(query: QNetworkProxyQuery): QNetworkProxy[];
    static systemProxyForQuery(query?: QNetworkProxyQuery): QNetworkProxy[];
    static usesSystemConfiguration(): boolean;
    static setUseSystemConfiguration(enable: boolean): void;
}

declare class QNetworkProxyQuery {
    static readonly QueryType: typeof QueryType;
    static readonly TcpSocket = QueryType.TcpSocket;
    static readonly UdpSocket = QueryType.UdpSocket;
    static readonly TcpServer = QueryType.TcpServer;
    static readonly UrlRequest = QueryType.UrlRequest;
    constructor(url?: URL, queryType?: QueryType);
    constructor(hostName: string, port: number, protocolTag?: string, queryType?: QueryType);
    constructor(localPort: number, protocolTag?: string, queryType?: QueryType);
    queryType(): QueryType;
    peerHostName(): string;
    peerPort(): number;
    localPort(): number;
    protocolTag(): string;
    url(): URL | null;
    equals(other: QNetworkProxyQuery): boolean;
}

declare class QNetworkReply extends ReplyConstants {
    readonly finished: Signal<[]>;
    readonly errorOccurred: Signal<[code: NetworkError]>;
    readonly metaDataChanged: Signal<[]>;
    readonly downloadProgress: Signal<[bytesReceived: number, bytesTotal: number]>;
    readonly uploadProgress: Signal<[bytesSent: number, bytesTotal: number]>;
    readonly requestSent: Signal<[]>;
    readonly redirected: Signal<[url: URL]>;
    readonly redirectAllowed: Signal<[]>;
    readonly sslErrors: Signal<[errors: QSslError[]]>;
    readonly encrypted: Signal<[]>;
    manager(): QNetworkAccessManager;
    operation(): Operation;
    request(): QNetworkRequest;
    url(): URL;
    error(): NetworkError;
    isFinished(): boolean;
    isRunning(): boolean;
    header<Header extends KnownHeaders>(header: Header): HeaderValue<Header> | null;
    hasRawHeader(name: string): boolean;
    rawHeader(name: string): Buffer;
    rawHeaderList(): string[];
    rawHeaderPairs(): [name: string, value: Buffer][];
    attribute<Code extends number>(code: Code): AttributeValue<Code> | null;
    readBufferSize(): number;
    setReadBufferSize(size: number): void;
    sslConfiguration(): QSslConfiguration;
    ignoreSslErrors(errors?: readonly QSslError[]): void;
    abort(): void;
    close(): void;
    waitForFinishedAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    isSequential(): boolean;
    protected readData(): number;
    protected writeData(): number;
}

declare class QNetworkRequest {
    static readonly KnownHeaders: typeof KnownHeaders;
    static readonly ContentTypeHeader = KnownHeaders.ContentTypeHeader;
    static readonly ContentLengthHeader = KnownHeaders.ContentLengthHeader;
    static readonly LocationHeader = KnownHeaders.LocationHeader;
    static readonly LastModifiedHeader = KnownHeaders.LastModifiedHeader;
    static readonly CookieHeader = KnownHeaders.CookieHeader;
    static readonly SetCookieHeader = KnownHeaders.SetCookieHeader;
    static readonly ContentDispositionHeader = KnownHeaders.ContentDispositionHeader;
    static readonly UserAgentHeader = KnownHeaders.UserAgentHeader;
    static readonly ServerHeader = KnownHeaders.ServerHeader;
    static readonly IfModifiedSinceHeader = KnownHeaders.IfModifiedSinceHeader;
    static readonly ETagHeader = KnownHeaders.ETagHeader;
    static readonly IfMatchHeader = KnownHeaders.IfMatchHeader;
    static readonly IfNoneMatchHeader = KnownHeaders.IfNoneMatchHeader;
    static readonly Attribute: typeof Attribute;
    static readonly HttpStatusCodeAttribute = Attribute.HttpStatusCodeAttribute;
    static readonly HttpReasonPhraseAttribute = Attribute.HttpReasonPhraseAttribute;
    static readonly RedirectionTargetAttribute = Attribute.RedirectionTargetAttribute;
    static readonly ConnectionEncryptedAttribute = Attribute.ConnectionEncryptedAttribute;
    static readonly CustomVerbAttribute = Attribute.CustomVerbAttribute;
    static readonly RedirectPolicyAttribute = Attribute.RedirectPolicyAttribute;
    static readonly User = Attribute.User;
    static readonly UserMax = Attribute.UserMax;
    static readonly RedirectPolicy: typeof RedirectPolicy;
    static readonly ManualRedirectPolicy = RedirectPolicy.ManualRedirectPolicy;
    static readonly NoLessSafeRedirectPolicy = RedirectPolicy.NoLessSafeRedirectPolicy;
    static readonly SameOriginRedirectPolicy = RedirectPolicy.SameOriginRedirectPolicy;
    static readonly UserVerifiedRedirectPolicy = RedirectPolicy.UserVerifiedRedirectPolicy;
    static readonly DefaultTransferTimeoutConstant = 30000;
    constructor(source?: RequestLike);
    url(): URL;
    setUrl(url: URL | string): void;
    header<Header extends KnownHeaders>(header: Header): HeaderValue<Header> | null;
    setHeader<Header extends KnownHeaders>(header: Header, value: HeaderValue<Header> | null): void;
    setHeader(header: KnownHeaders.CookieHeader, cookies: readonly QNetworkCookie[]): void;
    hasRawHeader(name: string): boolean;
    rawHeader(name: string): Buffer;
    rawHeaderList(): string[];
    setRawHeader(name: string, value: Bytes | null): void;
    attribute<Code extends number>(code: Code): AttributeValue<Code> | null;
    setAttribute<Code extends number>(code: Code, value: AttributeValue<Code> | null): void;
    maximumRedirectsAllowed(): number;
    setMaximumRedirectsAllowed(count: number): void;
    transferTimeout(): number;
    setTransferTimeout(msecs?: number): void;
    decompressedSafetyCheckThreshold(): number;
    setDecompressedSafetyCheckThreshold(threshold: number): void;
    peerVerifyName(): string;
    setPeerVerifyName(peerName: string): void;
    sslConfiguration(): QSslConfiguration;
    setSslConfiguration(configuration: QSslConfiguration): void;
    equals(other: QNetworkRequest): boolean;
}

declare class QObject implements Disposable {
    constructor(parent?: QObject | null);
    get destroyed(): Signal<[object: QObject]>;
    parent(): QObject | null;
    setParent(parent: QObject | null): void;
    children(): QObject[];
    findChild<T extends QObject>(type: ClassOf<T>, name?: string, option?: FindChildOption): T | null;
    findChild(name?: string, option?: FindChildOption): QObject | null;
    findChildren<T extends QObject>(type: ClassOf<T>, name?: string | RegExp, option?: FindChildOption): T[];
    findChildren(name?: string | RegExp, option?: FindChildOption): QObject[];
    property(name: string): unknown;
    setProperty(name: string, value: unknown): boolean;
    dynamicPropertyNames(): string[];
    startTimer(msecs: number): number;
    killTimer(id: number): void;
    protected timerEvent(event: QTimerEvent): void;
    objectName(): string;
    setObjectName(name: string): void;
    sender(): QObject | null;
    blockSignals(block: boolean): boolean;
    signalsBlocked(): boolean;
    deleteLater(): void;
    destroy(): void;
    [Symbol.dispose](): void;
}

type QPalette = Record<'active' | 'disabled' | 'inactive', Record<'windowText' | 'button' | 'light' | 'midlight' | 'dark' | 'mid' | 'text' | 'brightText' | 'buttonText' | 'base' | 'window' | 'shadow' | 'highlight' | 'highlightedText' | 'link' | 'linkVisited' | 'alternateBase', QBrush> & Partial<Record<'noRole' | 'toolTipBase' | 'toolTipText' | 'placeholderText' | 'accent', QBrush>>>;

interface QPen {
    style: number;
    capStyle: number;
    joinStyle: number;
    cosmetic?: boolean;
    width: number;
    brush: QBrush;
    miterLimit: number;
    dashPattern: number[];
    dashOffset?: number;
    defaultWidth?: boolean;
}

interface QPoint {
    x: number;
    y: number;
}

interface QQuaternion extends QVector3D {
    scalar: number;
}

interface QRect extends QPoint, QSize {
}

interface QRegExp {
    pattern: string;
    caseSensitive: boolean;
    patternSyntax: number;
    minimal: boolean;
}

declare function qRegisterMetaType(typeName: string, definition: Readonly<Record<string, string>> | string): void;

declare function qRegisterMetaTypeStreamOperators<T>(typeName: string, operators: StreamOperators<T>): void;

interface QRegularExpression {
    pattern: string;
    options: number;
}

declare class QRemoteObjectDynamicReplica extends QRemoteObjectReplica {
    property(name: string): unknown;
    setProperty(name: string, value: unknown): boolean;
    signal<Args extends unknown[] = unknown[]>(nameOrSignature: string): Signal<Args>;
    invoke(nameOrSignature: string, ...args: unknown[]): Promise<unknown> | undefined;
    metaObject(): RemoteMetaObject;
}

declare class QRemoteObjectHost extends QRemoteObjectNode {
    static readonly AllowedSchemas: typeof AllowedSchemas;
    static readonly BuiltInSchemasOnly = AllowedSchemas.BuiltInSchemasOnly;
    static readonly AllowExternalRegistration = AllowedSchemas.AllowExternalRegistration;
    constructor(parent?: QObject | null);
    constructor(url: string | URL, parent?: QObject | null);
    constructor(url: string | URL, registryUrl: string | URL | null, allowed?: AllowedSchemas, parent?: QObject | null);
    setHostUrl(url: string | URL, allowed?: AllowedSchemas): boolean;
    hostUrl(): string;
    addHostSideConnection(device: QIODevice): void;
    protocolVersion(): RemoteProtocolVersion;
    setProtocolVersion(version: RemoteProtocolVersion): void;
    enableRemoting(object: QObject, name?: string, remoteInterface?: RemoteInterface): boolean;
    disableRemoting(object: QObject): boolean;
    proxy(url: string | URL, filter?: ProxyFilter): boolean;
}

declare class QRemoteObjectNode extends RpcEndpoint {
    static readonly ErrorCode: typeof NodeErrorCode;
    static readonly NoError = NodeErrorCode.NoError;
    static readonly RegistryNotAcquired = NodeErrorCode.RegistryNotAcquired;
    static readonly RegistryAlreadyHosted = NodeErrorCode.RegistryAlreadyHosted;
    static readonly NodeIsNoServer = NodeErrorCode.NodeIsNoServer;
    static readonly ServerAlreadyCreated = NodeErrorCode.ServerAlreadyCreated;
    static readonly UnintendedRegistryHosting = NodeErrorCode.UnintendedRegistryHosting;
    static readonly OperationNotValidOnClientNode = NodeErrorCode.OperationNotValidOnClientNode;
    static readonly SourceNotRegistered = NodeErrorCode.SourceNotRegistered;
    static readonly MissingObjectName = NodeErrorCode.MissingObjectName;
    static readonly HostUrlInvalid = NodeErrorCode.HostUrlInvalid;
    static readonly ProtocolMismatch = NodeErrorCode.ProtocolMismatch;
    static readonly ListenFailed = NodeErrorCode.ListenFailed;
    static readonly RpcError = NodeErrorCode.RpcError;
    readonly remoteObjectAdded: Signal<[location: QRemoteObjectSourceLocation]>;
    readonly remoteObjectRemoved: Signal<[location: QRemoteObjectSourceLocation]>;
    readonly instancesChanged: Signal;
    readonly errorOccurred: Signal<[code: NodeErrorCode, error: Error]>;
    constructor(parent?: QObject | null);
    constructor(registryUrl: string | URL, parent?: QObject | null);
    connectToNode(url: string | URL): boolean;
    addClientSideConnection(device: QIODevice): void;
    registerExternalSchema(scheme: string, handler: (url: string) => void): void;
    acquire<Replica extends QRemoteObjectReplica>(type: new () => Replica, name?: string): Replica;
    acquireDynamic(name: string): QRemoteObjectDynamicReplica;
    acquireModel(name: string): QAbstractItemModelReplica;
    instances(type?: string | (new () => QRemoteObjectReplica)): string[];
    remoteObjects(): RemoteObjectInfo[];
    setRegistryUrl(url: string | URL): boolean;
    registryUrl(): string;
    registry(): QRemoteObjectRegistry | null;
    waitForRegistry(msecs?: number): boolean;
    waitForRegistryAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    heartbeatInterval(): number;
    setHeartbeatInterval(msecs: number): void;
    persistedStore(): QRemoteObjectPersistedStore | null;
    setPersistedStore(store: QRemoteObjectPersistedStore | null): void;
    lastError(): NodeErrorCode;
}

interface QRemoteObjectPersistedStore {
    saveProperties(className: string, signature: string, values: unknown[]): void;
    restoreProperties(className: string, signature: string): readonly unknown[];
}

declare class QRemoteObjectRegistry extends QRemoteObjectReplica {
    readonly remoteObjectAdded: Signal<[location: QRemoteObjectSourceLocation]>;
    readonly remoteObjectRemoved: Signal<[location: QRemoteObjectSourceLocation]>;
    sourceLocations(): Record<string, QRemoteObjectSourceLocationInfo>;
}

declare class QRemoteObjectRegistryHost extends QRemoteObjectHost {
    constructor(parent?: QObject | null);
    constructor(registryUrl: string | URL, parent?: QObject | null);
    setRegistryUrl(url: string | URL): boolean;
    registryUrl(): string;
}

declare class QRemoteObjectReplica extends ReplicaBase {
    readonly notified: Signal;
    protected remoteSignal<Args extends unknown[]>(signatureOrName: string): Signal<Args>;
    protected remoteProperty(name: string): unknown;
    protected setRemoteProperty(name: string, value: unknown): boolean;
    protected invokeRemote(signatureOrName: string, args: readonly unknown[]): Promise<unknown> | undefined;
}

declare class QRemoteObjectSource extends QObject {
    protected storedValue(name: string): unknown;
    protected storeValue(name: string, value: unknown): void;
}

type QRemoteObjectSourceLocation = [name: string, info: QRemoteObjectSourceLocationInfo];

interface QRemoteObjectSourceLocationInfo {
    readonly typeName: string;
    readonly hostUrl: string;
}

interface QSize {
    width: number;
    height: number;
}

interface QSizePolicy {
    horizontalPolicy: number;
    verticalPolicy: number;
    horizontalStretch: number;
    verticalStretch: number;
    controlType: number;
    heightForWidth: boolean;
    widthForHeight: boolean;
    retainSizeWhenHidden: boolean;
}

declare class QSocketDevice extends SocketDeviceConstants {
    constructor(type?: SocketDeviceType, protocol?: SocketDeviceProtocol);
    static fromDescriptor(descriptor: number, type?: SocketDeviceType): QSocketDevice;
    isValid(): boolean;
    type(): SocketDeviceType;
    protocol(): SocketDeviceProtocol;
    socket(): number;
    setSocket(descriptor: number, type?: SocketDeviceType): void;
    open(mode: number): boolean;
    close(): void;
    blocking(): boolean;
    setBlocking(enable: boolean): void;
    addressReusable(): boolean;
    setAddressReusable(enable: boolean): void;
    receiveBufferSize(): number;
    setReceiveBufferSize(size: number): void;
    sendBufferSize(): number;
    setSendBufferSize(size: number): void;
    connect(address: AddressLike, port: number): boolean;
    bind(address: AddressLike, port: number): boolean;
    listen(backlog?: number): boolean;
    accept(): number;
    bytesAvailable(): number;
    waitForMore(msecs: number, result?: TimeoutFlag): number;
    waitForMoreAsync(msecs: number, result?: TimeoutFlag, options?: AbortOptions): Promise<number>;
    readBlock(target: Uint8Array, maxLength?: number): number;
    writeBlock(data: Bytes): number;
    writeBlock(data: Bytes, host: AddressLike, port: number): number;
    readAll(): Buffer;
    getch(): number;
    putch(byte: number | string): number;
    ungetch(byte: number): number;
    flush(): void;
    at(): number;
    size(): number;
    atEnd(): boolean;
    isSequential(): boolean;
    address(): QHostAddress;
    port(): number;
    peerAddress(): QHostAddress;
    peerPort(): number;
    error(): SocketDeviceError;
    setError(error: SocketDeviceError): void;
    protected readData(target: Buffer): number;
    protected writeData(data: Buffer): number;
}

declare class QSocketNotifier extends QObject {
    static readonly Type: typeof NotifierType;
    static readonly Read = NotifierType.Read;
    static readonly Write = NotifierType.Write;
    static readonly Exception = NotifierType.Exception;
    constructor(socket: number, type: NotifierType, parent?: QObject | null);
    constructor(type: NotifierType, parent?: QObject | null);
    get activated(): Signal<[socket: number, type: NotifierType]>;
    socket(): number;
    setSocket(socket: number): void;
    type(): NotifierType;
    isValid(): boolean;
    isEnabled(): boolean;
    setEnabled(enabled: boolean): void;
    ref(): this;
    unref(): this;
}

declare const QSsl: {
    readonly EncodingFormat: typeof EncodingFormat;
    readonly Pem: EncodingFormat.Pem;
    readonly Der: EncodingFormat.Der;
    readonly KeyType: typeof KeyType;
    readonly PrivateKey: KeyType.PrivateKey;
    readonly PublicKey: KeyType.PublicKey;
    readonly KeyAlgorithm: typeof KeyAlgorithm;
    readonly Opaque: KeyAlgorithm.Opaque;
    readonly Rsa: KeyAlgorithm.Rsa;
    readonly Dsa: KeyAlgorithm.Dsa;
    readonly Ec: KeyAlgorithm.Ec;
    readonly Dh: KeyAlgorithm.Dh;
    readonly SslProtocol: typeof SslProtocol;
    readonly TlsV1_2: SslProtocol.TlsV1_2;
    readonly AnyProtocol: SslProtocol.AnyProtocol;
    readonly SecureProtocols: SslProtocol.SecureProtocols;
    readonly TlsV1_2OrLater: SslProtocol.TlsV1_2OrLater;
    readonly TlsV1_3: SslProtocol.TlsV1_3;
    readonly TlsV1_3OrLater: SslProtocol.TlsV1_3OrLater;
    readonly UnknownProtocol: SslProtocol.UnknownProtocol;
    readonly AlternativeNameEntryType: typeof AlternativeNameEntryType;
    readonly EmailEntry: AlternativeNameEntryType.EmailEntry;
    readonly DnsEntry: AlternativeNameEntryType.DnsEntry;
    readonly IpAddressEntry: AlternativeNameEntryType.IpAddressEntry;
    readonly AlertLevel: typeof AlertLevel;
    readonly AlertType: typeof AlertType;
};

declare class QSslCertificate {
    static readonly SubjectInfo: typeof SubjectInfo;
    static readonly Organization = SubjectInfo.Organization;
    static readonly CommonName = SubjectInfo.CommonName;
    static readonly LocalityName = SubjectInfo.LocalityName;
    static readonly OrganizationalUnitName = SubjectInfo.OrganizationalUnitName;
    static readonly CountryName = SubjectInfo.CountryName;
    static readonly StateOrProvinceName = SubjectInfo.StateOrProvinceName;
    static readonly DistinguishedNameQualifier = SubjectInfo.DistinguishedNameQualifier;
    static readonly SerialNumber = SubjectInfo.SerialNumber;
    static readonly EmailAddress = SubjectInfo.EmailAddress;
    constructor(data?: Bytes, format?: EncodingFormat);
    static fromData(data: Bytes, format?: EncodingFormat): QSslCertificate[];
    static fromPath(path: string, format?: EncodingFormat): QSslCertificate[];
    static verify(chain: readonly QSslCertificate[], hostName?: string): QSslError[];
    static importPkcs12(source: QIODevice | Uint8Array, contents: Pkcs12Contents, passPhrase?: Bytes): boolean;
    isNull(): boolean;
    handle(): X509Certificate | null;
    isSelfSigned(): boolean;
    serialNumber(): string;
    digest(algorithm?: string): Buffer;
    subjectInfo(attribute: SubjectInfo | string): string[];
    issuerInfo(attribute: SubjectInfo | string): string[];
    subjectDisplayName(): string;
    issuerDisplayName(): string;
    subjectAlternativeNames(): Map<AlternativeNameEntryType, string[]>;
    effectiveDate(): QDateTime;
    expiryDate(): QDateTime;
    publicKey(): QSslKey;
    toPem(): Buffer;
    toDer(): Buffer;
    equals(other: QSslCertificate): boolean;
}

declare class QSslCipher {
    constructor(name?: string, protocol?: SslProtocol);
    isNull(): boolean;
    name(): string;
    usedBits(): number;
    protocol(): SslProtocol;
    protocolString(): string;
    equals(other: QSslCipher): boolean;
}

declare class QSslConfiguration {
    constructor(other?: QSslConfiguration);
    static defaultConfiguration(): QSslConfiguration;
    static setDefaultConfiguration(configuration: QSslConfiguration): void;
    static systemCaCertificates(): QSslCertificate[];
    static supportedCiphers(): QSslCipher[];
    caCertificates(): QSslCertificate[];
    setCaCertificates(certificates: readonly QSslCertificate[]): void;
    addCaCertificate(certificate: QSslCertificate): void;
    addCaCertificates(source: readonly QSslCertificate[] | string, format?: EncodingFormat): boolean;
    localCertificate(): QSslCertificate;
    setLocalCertificate(certificate: QSslCertificate): void;
    localCertificateChain(): QSslCertificate[];
    setLocalCertificateChain(chain: readonly QSslCertificate[]): void;
    privateKey(): QSslKey;
    setPrivateKey(key: QSslKey): void;
    protocol(): SslProtocol;
    setProtocol(protocol: SslProtocol): void;
    peerVerifyMode(): PeerVerifyMode;
    setPeerVerifyMode(mode: PeerVerifyMode): void;
    peerVerifyDepth(): number;
    setPeerVerifyDepth(depth: number): void;
    ciphers(): QSslCipher[];
    setCiphers(ciphers: readonly QSslCipher[] | string): void;
    preSharedKeyIdentityHint(): Buffer;
    setPreSharedKeyIdentityHint(hint: Bytes): void;
    sessionTicket(): Buffer;
    setSessionTicket(ticket: Bytes): void;
    allowedNextProtocols(): string[];
    setAllowedNextProtocols(protocols: readonly string[]): void;
    peerCertificate(): QSslCertificate;
    peerCertificateChain(): QSslCertificate[];
    sessionProtocol(): SslProtocol;
    sessionCipher(): QSslCipher;
    nextNegotiatedProtocol(): string;
    equals(other: QSslConfiguration): boolean;
}

declare class QSslError {
    static readonly SslError: typeof SslError;
    static readonly NoError = SslError.NoError;
    static readonly UnableToGetIssuerCertificate = SslError.UnableToGetIssuerCertificate;
    static readonly UnableToDecryptCertificateSignature = SslError.UnableToDecryptCertificateSignature;
    static readonly UnableToDecodeIssuerPublicKey = SslError.UnableToDecodeIssuerPublicKey;
    static readonly CertificateSignatureFailed = SslError.CertificateSignatureFailed;
    static readonly CertificateNotYetValid = SslError.CertificateNotYetValid;
    static readonly CertificateExpired = SslError.CertificateExpired;
    static readonly InvalidNotBeforeField = SslError.InvalidNotBeforeField;
    static readonly InvalidNotAfterField = SslError.InvalidNotAfterField;
    static readonly SelfSignedCertificate = SslError.SelfSignedCertificate;
    static readonly SelfSignedCertificateInChain = SslError.SelfSignedCertificateInChain;
    static readonly UnableToGetLocalIssuerCertificate = SslError.UnableToGetLocalIssuerCertificate;
    static readonly UnableToVerifyFirstCertificate = SslError.UnableToVerifyFirstCertificate;
    static readonly CertificateRevoked = SslError.CertificateRevoked;
    static readonly InvalidCaCertificate = SslError.InvalidCaCertificate;
    static readonly PathLengthExceeded = SslError.PathLengthExceeded;
    static readonly InvalidPurpose = SslError.InvalidPurpose;
    static readonly CertificateUntrusted = SslError.CertificateUntrusted;
    static readonly CertificateRejected = SslError.CertificateRejected;
    static readonly SubjectIssuerMismatch = SslError.SubjectIssuerMismatch;
    static readonly AuthorityIssuerSerialNumberMismatch = SslError.AuthorityIssuerSerialNumberMismatch;
    static readonly NoPeerCertificate = SslError.NoPeerCertificate;
    static readonly HostNameMismatch = SslError.HostNameMismatch;
    static readonly NoSslSupport = SslError.NoSslSupport;
    static readonly CertificateBlacklisted = SslError.CertificateBlacklisted;
    static readonly UnspecifiedError = SslError.UnspecifiedError;
    constructor(error?: SslError, certificate?: QSslCertificate);
    error(): SslError;
    errorString(): string;
    certificate(): QSslCertificate;
    equals(other: QSslError): boolean;
}

declare class QSslKey {
    constructor(encoded?: Bytes, algorithm?: KeyAlgorithm, format?: EncodingFormat, type?: KeyType, passPhrase?: Bytes);
    isNull(): boolean;
    type(): KeyType;
    algorithm(): KeyAlgorithm;
    length(): number;
    handle(): KeyObject | null;
    toPem(passPhrase?: Bytes): Buffer;
    toDer(): Buffer;
    equals(other: QSslKey): boolean;
}

declare class QSslPreSharedKeyAuthenticator {
    identityHint(): Buffer;
    identity(): Buffer;
    setIdentity(identity: Bytes): void;
    maximumIdentityLength(): number;
    preSharedKey(): Buffer;
    setPreSharedKey(key: Bytes): void;
    maximumPreSharedKeyLength(): number;
    equals(other: QSslPreSharedKeyAuthenticator): boolean;
}

declare class QSslServer extends QTcpServer {
    get startedEncryptionHandshake(): Signal<[socket: QSslSocket]>;
    get errorOccurred(): Signal<[socket: QSslSocket, error: SocketError]>;
    get peerVerifyError(): Signal<[socket: QSslSocket, error: QSslError]>;
    get sslErrors(): Signal<[socket: QSslSocket, errors: QSslError[]]>;
    get alertSent(): Signal<[socket: QSslSocket, level: AlertLevel, type: AlertType, description: string]>;
    get alertReceived(): Signal<[socket: QSslSocket, level: AlertLevel, type: AlertType, description: string]>;
    get preSharedKeyAuthenticationRequired(): Signal<[socket: QSslSocket, authenticator: QSslPreSharedKeyAuthenticator]>;
    sslConfiguration(): QSslConfiguration;
    setSslConfiguration(configuration: QSslConfiguration): void;
    handshakeTimeout(): number;
    setHandshakeTimeout(msecs: number): void;
    nextPendingConnection(): QSslSocket | null;
    maxPendingConnections(): number;
    setMaxPendingConnections(count: number): void;
    pauseAccepting(): void;
    resumeAccepting(): void;
    close(): void;
    protected incomingConnection(descriptor: number): void;
}

declare class QSslSocket extends QTcpSocket {
    static readonly SslMode: typeof SslMode;
    static readonly UnencryptedMode = SslMode.UnencryptedMode;
    static readonly SslClientMode = SslMode.SslClientMode;
    static readonly SslServerMode = SslMode.SslServerMode;
    static readonly PeerVerifyMode: typeof PeerVerifyMode;
    static readonly VerifyNone = PeerVerifyMode.VerifyNone;
    static readonly QueryPeer = PeerVerifyMode.QueryPeer;
    static readonly VerifyPeer = PeerVerifyMode.VerifyPeer;
    static readonly AutoVerifyPeer = PeerVerifyMode.AutoVerifyPeer;
    constructor(parent?: QObject | null);
    static supportsSsl(): boolean;
    static sslLibraryVersionString(): string;
    static availableBackends(): string[];
    static activeBackend(): string;
    static setActiveBackend(name: string): boolean;
    get encrypted(): Signal;
    get modeChanged(): Signal<[mode: SslMode]>;
    get peerVerifyError(): Signal<[error: QSslError]>;
    get sslErrors(): Signal<[errors: QSslError[]]>;
    get encryptedBytesWritten(): Signal<[count: number]>;
    get alertSent(): Signal<[level: AlertLevel, type: AlertType, description: string]>;
    get alertReceived(): Signal<[level: AlertLevel, type: AlertType, description: string]>;
    get newSessionTicketReceived(): Signal;
    get preSharedKeyAuthenticationRequired(): Signal<[authenticator: QSslPreSharedKeyAuthenticator]>;
    connectToHostEncrypted(host: AddressLike, port: number, openMode?: number, protocol?: NetworkLayerProtocol): void;
    connectToHostEncrypted(host: AddressLike, port: number, sslPeerName: string, openMode?: number, protocol?: NetworkLayerProtocol): void;
    connectToHost(host: AddressLike, port: number, openMode?: number, protocol?: NetworkLayerProtocol): void;
    setSocketDescriptor(descriptor: number, state?: SocketState, openMode?: number): boolean;
    startClientEncryption(): void;
    startServerEncryption(): void;
    isEncrypted(): boolean;
    mode(): SslMode;
    ignoreSslErrors(errors?: readonly QSslError[]): void;
    resume(): void;
    sslHandshakeErrors(): QSslError[];
    peerCertificate(): QSslCertificate;
    peerCertificateChain(): QSslCertificate[];
    sessionProtocol(): SslProtocol;
    sessionCipher(): string;
    nextNegotiatedProtocol(): string;
    encryptedBytesAvailable(): number;
    encryptedBytesToWrite(): number;
    sslConfiguration(): QSslConfiguration;
    setSslConfiguration(configuration: QSslConfiguration): void;
    peerVerifyName(): string;
    setPeerVerifyName(hostName: string): void;
    peerVerifyMode(): PeerVerifyMode;
    setPeerVerifyMode(mode: PeerVerifyMode): void;
    peerVerifyDepth(): number;
    setPeerVerifyDepth(depth: number): void;
    protocol(): SslProtocol;
    setProtocol(protocol: SslProtocol): void;
    localCertificate(): QSslCertificate;
    setLocalCertificate(source: QSslCertificate | string, format?: EncodingFormat): void;
    localCertificateChain(): QSslCertificate[];
    setLocalCertificateChain(chain: readonly QSslCertificate[]): void;
    privateKey(): QSslKey;
    setPrivateKey(source: QSslKey | string, algorithm?: KeyAlgorithm, format?: EncodingFormat, passPhrase?: Bytes): void;
    disconnectFromHost(): void;
    close(): void;
    flush(): boolean;
    waitForEncrypted(msecs?: number): boolean;
    waitForEncryptedAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    waitForConnected(msecs?: number): boolean;
    waitForReadyRead(msecs?: number): boolean;
    waitForBytesWritten(msecs?: number): boolean;
    waitForDisconnected(msecs?: number): boolean;
    protected writeData(data: Buffer): number;
}

declare const QStringConverter: {
    readonly Encoding: typeof Encoding;
    readonly Utf8: Encoding.Utf8;
    readonly Utf16: Encoding.Utf16;
    readonly Utf16LE: Encoding.Utf16LE;
    readonly Utf16BE: Encoding.Utf16BE;
    readonly Utf32: Encoding.Utf32;
    readonly Utf32LE: Encoding.Utf32LE;
    readonly Utf32BE: Encoding.Utf32BE;
    readonly Latin1: Encoding.Latin1;
    readonly System: Encoding.System;
    readonly encodingForName: (name: string) => Encoding | null;
    readonly nameForEncoding: (encoding: Encoding) => string;
};

declare const Qt: Readonly<{
    ConnectionType: typeof ConnectionType;
    AutoConnection: ConnectionType.AutoConnection;
    DirectConnection: ConnectionType.DirectConnection;
    QueuedConnection: ConnectionType.QueuedConnection;
    UniqueConnection: ConnectionType.UniqueConnection;
    SingleShotConnection: ConnectionType.SingleShotConnection;
    FindChildOption: typeof FindChildOption;
    FindDirectChildrenOnly: FindChildOption.FindDirectChildrenOnly;
    FindChildrenRecursively: FindChildOption.FindChildrenRecursively;
    Orientation: typeof Orientation;
    Horizontal: Orientation.Horizontal;
    Vertical: Orientation.Vertical;
    ItemDataRole: typeof ItemDataRole;
    DisplayRole: ItemDataRole.DisplayRole;
    DecorationRole: ItemDataRole.DecorationRole;
    EditRole: ItemDataRole.EditRole;
    ToolTipRole: ItemDataRole.ToolTipRole;
    StatusTipRole: ItemDataRole.StatusTipRole;
    WhatsThisRole: ItemDataRole.WhatsThisRole;
    FontRole: ItemDataRole.FontRole;
    TextAlignmentRole: ItemDataRole.TextAlignmentRole;
    BackgroundRole: ItemDataRole.BackgroundRole;
    ForegroundRole: ItemDataRole.ForegroundRole;
    CheckStateRole: ItemDataRole.CheckStateRole;
    UserRole: ItemDataRole.UserRole;
}>;

declare class QTcpServer extends StreamServer {
    get newConnection(): Signal;
    get pendingConnectionAvailable(): Signal;
    get acceptError(): Signal<[error: SocketError]>;
    listen(address?: AddressLike, port?: number): boolean;
    setSocketDescriptor(descriptor: number): boolean;
    close(): void;
    serverAddress(): QHostAddress;
    serverPort(): number;
    nextPendingConnection(): QTcpSocket | null;
    pauseAccepting(): void;
    resumeAccepting(): void;
    waitForNewConnection(msecs?: number, result?: TimeoutFlag): boolean;
    proxy(): QNetworkProxy;
    setProxy(proxy: QNetworkProxy | ProxyType): void;
    rawSocketOption(level: number, name: number): number | null;
    setRawSocketOption(level: number, name: number, value: number | boolean | Uint8Array): boolean;
    protected incomingConnection(descriptor: number): void;
    protected addPendingConnection(socket: QTcpSocket): void;
}

declare class QTcpSocket extends QAbstractSocket {
    constructor(parent?: QObject | null);
}

interface QtDefinition<Definition extends Readonly<Record<string, string>> | string> {
    readonly qtDefinition: Definition;
}

type QtEnumName = `${keyof typeof ENUMS | keyof typeof BASES}::${string}`;

interface QTextFormat<Variant = unknown> {
    type: number;
    properties: Map<number, Variant>;
}

interface QTextLength {
    type: number;
    value: number;
}

declare class QTextStream implements Disposable {
    static readonly Status: typeof TextStreamStatus;
    static readonly Ok = TextStreamStatus.Ok;
    static readonly ReadPastEnd = TextStreamStatus.ReadPastEnd;
    static readonly ReadCorruptData = TextStreamStatus.ReadCorruptData;
    static readonly WriteFailed = TextStreamStatus.WriteFailed;
    constructor(source?: QIODevice | Bytes | null);
    device(): QIODevice | null;
    setDevice(device: QIODevice | null): void;
    encoding(): Encoding;
    setEncoding(encoding: Encoding | string): void;
    autoDetectUnicode(): boolean;
    setAutoDetectUnicode(enabled: boolean): void;
    generateByteOrderMark(): boolean;
    setGenerateByteOrderMark(generate: boolean): void;
    realNumberPrecision(): number;
    setRealNumberPrecision(precision: number): void;
    status(): TextStreamStatus;
    setStatus(status: TextStreamStatus): void;
    resetStatus(): void;
    atEnd(): boolean;
    canReadLine(): boolean;
    readLine(maxLength?: number): string | null;
    read(maxLength: number): string;
    readAll(): string;
    readWord(): string;
    skipWhiteSpace(): void;
    seek(pos: number): boolean;
    write(...values: (string | number | bigint)[]): this;
    flush(): void;
    [Symbol.dispose](): void;
}

declare class QTime {
    constructor();
    constructor(hour: number, minute: number, second?: number, msec?: number);
    static fromMSecsSinceStartOfDay(msecs: number): QTime;
    isNull(): boolean;
    isValid(): boolean;
    msecsSinceStartOfDay(): number;
    hour(): number;
    minute(): number;
    second(): number;
    msec(): number;
    equals(other: QTime): boolean;
    toString(): string;
    toJSON(): string | null;
}

declare class QTimer extends QObject {
    static singleShot(msecs: number, slot: Slot<[]>): void;
    static singleShot(msecs: number, context: QObject, slot: Slot<[]>): void;
    get timeout(): Signal;
    start(msecs?: number): void;
    stop(): void;
    isActive(): boolean;
    remainingTime(): number;
    interval(): number;
    setInterval(msecs: number): void;
    isSingleShot(): boolean;
    setSingleShot(singleShot: boolean): void;
}

declare class QTimerEvent {
    constructor(timerId: number);
    timerId(): number;
}

type QtMessageHandler = (type: QtMsgType, context: QMessageLogContext, message: string) => void;

declare enum QtMsgType {
    QtDebugMsg = 0,
    QtWarningMsg = 1,
    QtCriticalMsg = 2,
    QtFatalMsg = 3,
    QtInfoMsg = 4
}

type QTransform = Record<`m${1 | 2 | 3}${1 | 2 | 3}`, number>;

interface QtTypes {
    bool: boolean;
    QChar: string;
    QPoint: QPoint;
    QPointF: QPoint;
    QSize: QSize;
    QSizeF: QSize;
    QRect: QRect;
    QRectF: QRect;
    QLine: QLine;
    QLineF: QLine;
    'std::nullptr_t': null;
    nullptr_t: null;
}
interface QtTypes {
    'QObject*': QObject | null;
}

type Qualifier = 'const' | 'volatile' | 'struct' | 'class' | 'enum' | 'typename';

declare class QUdpSocket extends QAbstractSocket {
    constructor(parent?: QObject | null);
    hasPendingDatagrams(): boolean;
    pendingDatagramSize(): number;
    receiveDatagram(maxSize?: number): QNetworkDatagram;
    readDatagram(maxSize?: number, sender?: DatagramSender): Buffer;
    readDatagram(target: Uint8Array, sender?: DatagramSender): number;
    writeDatagram(datagram: QNetworkDatagram): number;
    writeDatagram(data: Bytes, address: AddressLike, port: number): number;
    joinMulticastGroup(group: AddressLike, networkInterface?: QNetworkInterface): boolean;
    leaveMulticastGroup(group: AddressLike, networkInterface?: QNetworkInterface): boolean;
    multicastInterface(): QNetworkInterface;
    setMulticastInterface(networkInterface: QNetworkInterface): void;
}

declare enum QueryType {
    TcpSocket = 0,
    UdpSocket = 1,
    TcpServer = 100,
    UrlRequest = 101
}

declare function qUncompress(data: Bytes, maxSize?: number): Buffer;

declare class QVariant<Name extends string = string> {
    constructor(value?: unknown);
    constructor(value: Mapped<NoInfer<Name>, 'input', unknown> | null | undefined, typeName: Name);
    typeName(): string | null;
    value(): unknown;
    value<Expected extends string>(typeName: Expected): Mapped<Expected, 'value', QVariant>;
    isValid(): boolean;
    isNull(): boolean;
    equals(other: QVariant): boolean;
    toJS(): unknown;
    toJSON(): unknown;
}

type QVector2D = QPoint;

interface QVector3D extends QVector2D {
    z: number;
}

interface QVector4D extends QVector3D {
    w: number;
}

declare abstract class QxtAbstractConnectionManager extends QObject {
    readonly newConnection: Signal<[device: QIODevice, clientId: number]>;
    readonly disconnected: Signal<[device: QIODevice, clientId: number]>;
    abstract isAcceptingConnections(): boolean;
    client(clientId: number): QIODevice | null;
    clients(): number[];
    clientCount(): number;
    disconnect(clientId: number): void;
    addConnection(device: QIODevice, clientId?: number): number;
    protected removeConnection(device: QIODevice, clientId: number): void;
}

declare abstract class QxtAbstractSignalSerializer {
    static NoOp(size: number): DeserializedData<never>;
    static ProtocolError(reason?: string): DeserializedData<never>;
    static isNoOp(data: DeserializedData): boolean;
    static isProtocolError(data: DeserializedData): boolean;
    abstract serialize(name: string, args: readonly QVariant[]): Uint8Array;
    abstract canDeserialize(data: Buffer): boolean;
    abstract deserialize(data: Buffer): DeserializedData;
}

declare class QxtDataStreamSignalSerializer extends FramedSerializer {
    constructor(version?: number);
}

declare class QxtLineSignalSerializer extends FramedSerializer {
    constructor(version?: number);
}

declare class QxtLocalConnectionManager extends QxtAbstractConnectionManager {
    constructor(parent?: QObject | null);
    listen(name: string): boolean;
    stopListening(): void;
    isAcceptingConnections(): boolean;
    localServer(): QLocalServer;
}

declare class QxtRPCError extends Error {
    readonly name = "QxtRPCError";
    readonly code: QxtRPCErrorCode;
    readonly clientId: number | null;
    constructor(code: QxtRPCErrorCode, message: string, options?: ErrorOptions & {
        clientId?: number | null;
    });
}

type QxtRPCErrorCode = 'FrameTooLarge' | 'MalformedFrame' | 'BacklogTooLarge' | 'FrameStalled' | 'TooManyClients' | 'TruncatedFrame' | 'BadArguments' | 'SlotFailed' | 'NoSuchSlot' | 'TooManyRequests' | 'Timeout' | 'Disconnected';

declare class QxtRPCPeer<Role extends QxtRPCRole = 'client'> extends QxtRPCService<Role> {
    static readonly RPCTypes: typeof RPCTypes;
    static readonly Server = RPCTypes.Server;
    static readonly Client = RPCTypes.Client;
    static readonly Peer = RPCTypes.Peer;
    static readonly Auto = RPCTypes.Auto;
    readonly connectedToServer: Signal;
    readonly disconnectedFromServer: Signal;
    readonly serverError: Signal<[error: SocketError]>;
    readonly peerConnected: Signal;
    readonly peerDisconnected: Signal;
    readonly peerError: Signal<[error: SocketError]>;
    constructor(parent?: QObject | null);
    constructor(type: RPCTypes, parent?: QObject | null);
    rpcType(): RPCTypes;
    setRPCType(type: RPCTypes): void;
    connect(host: AddressLike, port: number): void;
    listen(address?: AddressLike, port?: number): boolean;
    stopListening(): void;
    serverPort(): number;
    errorString(): string;
    proxy(): QNetworkProxy;
    setProxy(proxy: QNetworkProxy | ProxyType): void;
    disconnectPeer(clientId?: number): void;
    callClient<Name extends string>(clientId: number, name: Name, ...args: CallArguments<NoInfer<Name>>): void;
    callClientList<Name extends string>(clientIds: readonly number[], name: Name, ...args: CallArguments<NoInfer<Name>>): void;
    callClientsExcept<Name extends string>(clientId: number, name: Name, ...args: CallArguments<NoInfer<Name>>): void;
    serialize(name: string, args: readonly QVariant[]): Uint8Array;
    canDeserialize(data: Buffer): boolean;
    deserialize(data: Buffer): DeserializedData;
    protected createSocket(): QTcpSocket;
}

type QxtRPCRole = 'client' | 'server';

declare class QxtRPCService<Role extends QxtRPCRole = 'client'> extends RpcEndpoint {
    readonly clientConnected: Signal<[clientId: number]>;
    readonly clientDisconnected: Signal<[clientId: number]>;
    constructor(parent?: QObject | null);
    constructor(device: QIODevice, parent?: QObject | null);
    get callReceived(): Signal<[name: string, args: QVariant[], clientId: number | null]>;
    get errorOccurred(): Signal<[error: QxtRPCError]>;
    attachSignal<Args extends unknown[]>(signal: Signal<Args>, name?: string): boolean;
    attachSlot<Name extends string>(name: Name, slot: RemoteSlot<Role, NoInfer<Name>>, type?: number): boolean;
    attachSlot<Name extends string>(name: Name, receiver: QObject, slot: RemoteSlot<Role, NoInfer<Name>>, type?: number): boolean;
    attachVariantSlot(name: string, slot: VariantSlot<Role>, type?: number): boolean;
    attachVariantSlot(name: string, receiver: QObject, slot: VariantSlot<Role>, type?: number): boolean;
    detachObject(object: QObject): void;
    detachSender(): void;
    detachSignals(object: QObject): void;
    detachSlots(what: QObject | string | ((...args: never) => unknown) | {
        emit: (...args: never) => void;
    }): void;
    call<Name extends string>(name: Name, ...args: CallArguments<NoInfer<Name>>): void;
    call<Name extends string>(clients: number | readonly number[], name: Name, ...args: CallArguments<NoInfer<Name>>): void;
    callExcept<Name extends string>(clientId: number, name: Name, ...args: CallArguments<NoInfer<Name>>): void;
    callVerbatim(name: string, args: readonly unknown[], clients?: number | readonly number[]): void;
    request<Name extends string>(name: Name | RequestOptions<Name>, ...args: CallArguments<NoInfer<Name>>): Promise<unknown>;
    request<Name extends string>(clientId: number, name: Name | RequestOptions<Name>, ...args: CallArguments<NoInfer<Name>>): Promise<unknown>;
    clients(): number[];
    isClient(): boolean;
    isServer(): boolean;
    device(): QIODevice | null;
    setDevice(device: QIODevice | null): void;
    takeDevice(): QIODevice | null;
    serializer(): QxtAbstractSignalSerializer;
    setSerializer(serializer: QxtAbstractSignalSerializer): void;
    connectionManager(): QxtAbstractConnectionManager | null;
    setConnectionManager(manager: QxtAbstractConnectionManager | null): void;
    disconnectAll(): void;
    disconnectClient(clientId: number): void;
    disconnectServer(): void;
}

declare class QxtTcpConnectionManager extends QxtAbstractConnectionManager {
    constructor(parent?: QObject | null);
    listen(address?: AddressLike, port?: number): boolean;
    stopListening(): void;
    isAcceptingConnections(): boolean;
    serverPort(): number;
    tcpServer(): QTcpServer;
    proxy(): QNetworkProxy;
    setProxy(proxy: QNetworkProxy | ProxyType): void;
    protected incomingConnection(descriptor: number): QIODevice | null;
}

type RangeSignal = Signal<[parent: QModelIndex, first: number, last: number]>;

declare enum RawForm {
    NameAndValueOnly = 0,
    Full = 1
}

interface ReadLineOptions extends AbortOptions {
    maxSize?: number | undefined;
}

declare enum RedirectPolicy {
    ManualRedirectPolicy = 0,
    NoLessSafeRedirectPolicy = 1,
    SameOriginRedirectPolicy = 2,
    UserVerifiedRedirectPolicy = 3
}

type Registered<Entry, S extends Side, Variant> = [Entry] extends [QtDefinition<infer Definition>] ? Definition extends string ? Mapped<Definition, S, Variant> : {
    -readonly [Key in keyof Definition]: Mapped<Definition[Key] & string, S, Variant>;
} : Entry;

interface RemoteEnum {
    readonly name: string;
    readonly keys: Readonly<Record<string, number>>;
    readonly type?: string;
    readonly isScoped?: boolean;
    readonly flagsOf?: string;
}

interface RemoteField {
    readonly name: string;
    readonly type: string;
}

interface RemoteInterface {
    readonly className: string;
    readonly signatures?: Readonly<Partial<Record<RemoteProtocolVersion, string>>>;
    readonly properties?: readonly RemotePropertyDeclaration[];
    readonly signals?: readonly RemoteMethodDeclaration[];
    readonly methods?: readonly RemoteMethodDeclaration[];
    readonly enums?: readonly RemoteEnum[];
    readonly pods?: readonly RemotePod[];
}

interface RemoteMetaMethod {
    readonly name: string;
    readonly signature: string;
    readonly parameters: readonly RemoteField[];
    readonly returnType: string;
}

interface RemoteMetaObject {
    readonly className: string;
    readonly signature: string;
    readonly properties: readonly RemoteMetaProperty[];
    readonly signals: readonly RemoteMetaMethod[];
    readonly methods: readonly RemoteMetaMethod[];
    readonly enums: readonly RemoteEnum[];
    readonly pods: readonly RemotePod[];
}

interface RemoteMetaProperty extends RemoteField {
    readonly kind: 'value' | 'object' | 'model';
    readonly notifySignal: string | null;
}

interface RemoteMethodDeclaration {
    readonly name: string;
    readonly parameters?: readonly RemoteField[];
    readonly returnType?: string;
    readonly member?: string;
}

interface RemoteObjectInfo {
    readonly name: string;
    readonly typeName: string;
    readonly signature: string;
}

interface RemotePod {
    readonly name: string;
    readonly fields: readonly RemoteField[];
}

interface RemotePropertyDeclaration {
    readonly name: string;
    readonly type: string;
    readonly modifier?: RemotePropertyModifier;
    readonly defaultValue?: unknown;
    readonly isPersisted?: boolean;
    readonly replica?: () => {
        new (): object;
        readonly remoteInterface: RemoteInterface;
    };
    readonly members?: {
        readonly get?: string;
        readonly set?: string;
        readonly push?: string;
        readonly changed?: string;
    };
}

type RemotePropertyModifier = 'READPUSH' | 'READWRITE' | 'READONLY' | 'CONSTANT' | 'SOURCEONLYSETTER';

type RemoteProtocolVersion = '1.3' | '2.0';

type RemoteSlot<Role extends QxtRPCRole, Name extends string> = FunctionOrSignal<string[] extends ParameterTypes<Name> ? TrustingSlot<SlotArguments<Role, unknown[]>> : (...args: SlotArguments<Role, ArgumentsOf<Name>>) => unknown>;

declare abstract class ReplicaBase extends QObject {
    static readonly State: typeof ReplicaState;
    static readonly Uninitialized = ReplicaState.Uninitialized;
    static readonly Default = ReplicaState.Default;
    static readonly Valid = ReplicaState.Valid;
    static readonly Suspect = ReplicaState.Suspect;
    static readonly SignatureMismatch = ReplicaState.SignatureMismatch;
    readonly initialized: Signal;
    readonly stateChanged: Signal<[state: ReplicaState, oldState: ReplicaState]>;
    state(): ReplicaState;
    isInitialized(): boolean;
    isReplicaValid(): boolean;
    node(): QRemoteObjectNode | null;
    setNode(node: QRemoteObjectNode, name?: string): void;
    waitForSource(msecs?: number): boolean;
    waitForSourceAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
}

declare enum ReplicaState {
    Uninitialized = 0,
    Default = 1,
    Valid = 2,
    Suspect = 3,
    SignatureMismatch = 4
}

declare abstract class ReplyConstants extends QIODevice {
    static readonly NetworkError: typeof NetworkError;
    static readonly NoError = NetworkError.NoError;
    static readonly ConnectionRefusedError = NetworkError.ConnectionRefusedError;
    static readonly RemoteHostClosedError = NetworkError.RemoteHostClosedError;
    static readonly HostNotFoundError = NetworkError.HostNotFoundError;
    static readonly TimeoutError = NetworkError.TimeoutError;
    static readonly OperationCanceledError = NetworkError.OperationCanceledError;
    static readonly SslHandshakeFailedError = NetworkError.SslHandshakeFailedError;
    static readonly TemporaryNetworkFailureError = NetworkError.TemporaryNetworkFailureError;
    static readonly NetworkSessionFailedError = NetworkError.NetworkSessionFailedError;
    static readonly BackgroundRequestNotAllowedError = NetworkError.BackgroundRequestNotAllowedError;
    static readonly TooManyRedirectsError = NetworkError.TooManyRedirectsError;
    static readonly InsecureRedirectError = NetworkError.InsecureRedirectError;
    static readonly UnknownNetworkError = NetworkError.UnknownNetworkError;
    static readonly ProxyConnectionRefusedError = NetworkError.ProxyConnectionRefusedError;
    static readonly ProxyConnectionClosedError = NetworkError.ProxyConnectionClosedError;
    static readonly ProxyNotFoundError = NetworkError.ProxyNotFoundError;
    static readonly ProxyTimeoutError = NetworkError.ProxyTimeoutError;
    static readonly ProxyAuthenticationRequiredError = NetworkError.ProxyAuthenticationRequiredError;
    static readonly UnknownProxyError = NetworkError.UnknownProxyError;
    static readonly ContentAccessDenied = NetworkError.ContentAccessDenied;
    static readonly ContentOperationNotPermittedError = NetworkError.ContentOperationNotPermittedError;
    static readonly ContentNotFoundError = NetworkError.ContentNotFoundError;
    static readonly AuthenticationRequiredError = NetworkError.AuthenticationRequiredError;
    static readonly ContentReSendError = NetworkError.ContentReSendError;
    static readonly ContentConflictError = NetworkError.ContentConflictError;
    static readonly ContentGoneError = NetworkError.ContentGoneError;
    static readonly UnknownContentError = NetworkError.UnknownContentError;
    static readonly ProtocolUnknownError = NetworkError.ProtocolUnknownError;
    static readonly ProtocolInvalidOperationError = NetworkError.ProtocolInvalidOperationError;
    static readonly ProtocolFailure = NetworkError.ProtocolFailure;
    static readonly InternalServerError = NetworkError.InternalServerError;
    static readonly OperationNotImplementedError = NetworkError.OperationNotImplementedError;
    static readonly ServiceUnavailableError = NetworkError.ServiceUnavailableError;
    static readonly UnknownServerError = NetworkError.UnknownServerError;
}

type RequestBody = Bytes | QIODevice;

type RequestLike = QNetworkRequest | URL | string;

interface RequestOptions<Name extends string = string> {
    name: Name;
    timeout?: number | undefined;
    signal?: AbortSignal | undefined;
}

declare abstract class RpcEndpoint extends QObject {
    maxFrameSize(): number;
    setMaxFrameSize(size: number): void;
    maxBacklogSize(): number;
    setMaxBacklogSize(size: number): void;
    maxTotalBacklogSize(): number;
    setMaxTotalBacklogSize(size: number): void;
    maxTotalUnfinishedSize(): number;
    setMaxTotalUnfinishedSize(size: number): void;
    maxClients(): number;
    setMaxClients(count: number): void;
    requestTimeout(): number;
    setRequestTimeout(msecs: number): void;
}

declare enum RPCTypes {
    Server = 0,
    Client = 1,
    Peer = 2,
    Auto = 3
}

declare enum SameSite {
    Default = 0,
    None = 1,
    Lax = 2,
    Strict = 3
}

type SetOf<Item, S extends Side> = S extends 'input' ? ReadonlySet<Item> | readonly Item[] : Set<Item>;

type Side = 'value' | 'input' | 'plain' | 'emitted';

interface Sides<Value, Input, Plain = Value, Emitted = Plain> {
    value: Value;
    input: Input;
    plain: Plain;
    emitted: Emitted;
}

declare function signal<Signature extends string>(owner: QObject, signature: Signature): SignalOf<Signature>;

declare class Signal<Args extends unknown[] = []> implements AsyncIterable<Args> {
    readonly owner: QObject;
    readonly signature: string;
    constructor(owner: QObject, signature: string);
    connect(slot: Slot<Args>, type?: number): Connection;
    connect(context: QObject, slot: Slot<Args>, type?: number): Connection;
    disconnect(target?: Slot<Args> | QObject): boolean;
    disconnect(context: QObject, slot: Slot<Args>): boolean;
    emit(...args: Args): void;
    isConnected(): boolean;
    nextEmission(options?: AbortOptions): Promise<Args>;
    [Symbol.asyncIterator](): AsyncIterableIterator<Args>;
}

type SignalOf<Signature extends string> = EmittedOf<Signature> extends ArgumentsOf<Signature> ? Signal<ArgumentsOf<Signature>> : Signal<ArgumentsOf<Signature>> & {
    emit(...args: EmittedOf<Signature>): void;
};

type Slot<Args extends unknown[]> = ((...args: Args) => unknown) | {
    emit: (...args: Args) => void;
};

type SlotArguments<Role extends QxtRPCRole, Args extends unknown[]> = Role extends 'server' ? [clientId: number, ...args: Args] : Args;

declare const SO_ACCEPTCONN: number;

declare const SO_BINDTODEVICE: number;

declare const SO_BROADCAST: number;

declare const SO_ERROR: number;

declare const SO_KEEPALIVE: number;

declare const SO_LINGER: number;

declare const SO_MARK: number;

declare const SO_OOBINLINE: number;

declare const SO_PRIORITY: number;

declare const SO_RCVBUF: number;

declare const SO_RCVLOWAT: number;

declare const SO_REUSEADDR: number;

declare const SO_REUSEPORT: number;

declare const SO_SNDBUF: number;

declare const SO_TYPE: number;

declare abstract class SocketConstants extends QIODevice {
    static readonly SocketType: typeof SocketType;
    static readonly TcpSocket = SocketType.TcpSocket;
    static readonly UdpSocket = SocketType.UdpSocket;
    static readonly UnknownSocketType = SocketType.UnknownSocketType;
    static readonly SocketState: typeof SocketState;
    static readonly UnconnectedState = SocketState.UnconnectedState;
    static readonly HostLookupState = SocketState.HostLookupState;
    static readonly ConnectingState = SocketState.ConnectingState;
    static readonly ConnectedState = SocketState.ConnectedState;
    static readonly BoundState = SocketState.BoundState;
    static readonly ListeningState = SocketState.ListeningState;
    static readonly ClosingState = SocketState.ClosingState;
    static readonly SocketError: typeof SocketError;
    static readonly ConnectionRefusedError = SocketError.ConnectionRefusedError;
    static readonly RemoteHostClosedError = SocketError.RemoteHostClosedError;
    static readonly HostNotFoundError = SocketError.HostNotFoundError;
    static readonly SocketAccessError = SocketError.SocketAccessError;
    static readonly SocketResourceError = SocketError.SocketResourceError;
    static readonly SocketTimeoutError = SocketError.SocketTimeoutError;
    static readonly DatagramTooLargeError = SocketError.DatagramTooLargeError;
    static readonly NetworkError = SocketError.NetworkError;
    static readonly AddressInUseError = SocketError.AddressInUseError;
    static readonly SocketAddressNotAvailableError = SocketError.SocketAddressNotAvailableError;
    static readonly UnsupportedSocketOperationError = SocketError.UnsupportedSocketOperationError;
    static readonly UnfinishedSocketOperationError = SocketError.UnfinishedSocketOperationError;
    static readonly ProxyAuthenticationRequiredError = SocketError.ProxyAuthenticationRequiredError;
    static readonly SslHandshakeFailedError = SocketError.SslHandshakeFailedError;
    static readonly ProxyConnectionRefusedError = SocketError.ProxyConnectionRefusedError;
    static readonly ProxyConnectionClosedError = SocketError.ProxyConnectionClosedError;
    static readonly ProxyConnectionTimeoutError = SocketError.ProxyConnectionTimeoutError;
    static readonly ProxyNotFoundError = SocketError.ProxyNotFoundError;
    static readonly ProxyProtocolError = SocketError.ProxyProtocolError;
    static readonly OperationError = SocketError.OperationError;
    static readonly SslInternalError = SocketError.SslInternalError;
    static readonly SslInvalidUserDataError = SocketError.SslInvalidUserDataError;
    static readonly TemporaryError = SocketError.TemporaryError;
    static readonly UnknownSocketError = SocketError.UnknownSocketError;
    static readonly SocketOption: typeof SocketOption;
    static readonly LowDelayOption = SocketOption.LowDelayOption;
    static readonly KeepAliveOption = SocketOption.KeepAliveOption;
    static readonly MulticastTtlOption = SocketOption.MulticastTtlOption;
    static readonly MulticastLoopbackOption = SocketOption.MulticastLoopbackOption;
    static readonly TypeOfServiceOption = SocketOption.TypeOfServiceOption;
    static readonly SendBufferSizeSocketOption = SocketOption.SendBufferSizeSocketOption;
    static readonly ReceiveBufferSizeSocketOption = SocketOption.ReceiveBufferSizeSocketOption;
    static readonly PathMtuSocketOption = SocketOption.PathMtuSocketOption;
    static readonly BindFlag: typeof BindFlag;
    static readonly DefaultForPlatform: number;
    static readonly ShareAddress: number;
    static readonly DontShareAddress: number;
    static readonly ReuseAddressHint: number;
    static readonly PauseMode: typeof PauseMode;
    static readonly PauseNever = PauseMode.PauseNever;
    static readonly PauseOnSslErrors = PauseMode.PauseOnSslErrors;
    static readonly NetworkLayerProtocol: typeof NetworkLayerProtocol;
    static readonly IPv4Protocol = NetworkLayerProtocol.IPv4Protocol;
    static readonly IPv6Protocol = NetworkLayerProtocol.IPv6Protocol;
    static readonly AnyIPProtocol = NetworkLayerProtocol.AnyIPProtocol;
    static readonly UnknownNetworkLayerProtocol = NetworkLayerProtocol.UnknownNetworkLayerProtocol;
}

declare abstract class SocketDeviceConstants extends QIODevice {
    static readonly Type: typeof SocketDeviceType;
    static readonly Stream = SocketDeviceType.Stream;
    static readonly Datagram = SocketDeviceType.Datagram;
    static readonly Protocol: typeof SocketDeviceProtocol;
    static readonly IPv4 = SocketDeviceProtocol.IPv4;
    static readonly IPv6 = SocketDeviceProtocol.IPv6;
    static readonly Unknown = SocketDeviceProtocol.Unknown;
    static readonly Error: typeof SocketDeviceError;
    static readonly NoError = SocketDeviceError.NoError;
    static readonly AlreadyBound = SocketDeviceError.AlreadyBound;
    static readonly Inaccessible = SocketDeviceError.Inaccessible;
    static readonly NoResources = SocketDeviceError.NoResources;
    static readonly InternalError = SocketDeviceError.InternalError;
    static readonly Bug = SocketDeviceError.InternalError;
    static readonly Impossible = SocketDeviceError.Impossible;
    static readonly NoFiles = SocketDeviceError.NoFiles;
    static readonly ConnectionRefused = SocketDeviceError.ConnectionRefused;
    static readonly NetworkFailure = SocketDeviceError.NetworkFailure;
    static readonly UnknownError = SocketDeviceError.UnknownError;
}

declare enum SocketDeviceError {
    NoError = 0,
    AlreadyBound = 1,
    Inaccessible = 2,
    NoResources = 3,
    InternalError = 4,
    Impossible = 5,
    NoFiles = 6,
    ConnectionRefused = 7,
    NetworkFailure = 8,
    UnknownError = 9
}

declare enum SocketDeviceProtocol {
    IPv4 = 0,
    IPv6 = 1,
    Unknown = 2
}

declare enum SocketDeviceType {
    Stream = 0,
    Datagram = 1
}

declare enum SocketError {
    ConnectionRefusedError = 0,
    RemoteHostClosedError = 1,
    HostNotFoundError = 2,
    SocketAccessError = 3,
    SocketResourceError = 4,
    SocketTimeoutError = 5,
    DatagramTooLargeError = 6,
    NetworkError = 7,
    AddressInUseError = 8,
    SocketAddressNotAvailableError = 9,
    UnsupportedSocketOperationError = 10,
    UnfinishedSocketOperationError = 11,
    ProxyAuthenticationRequiredError = 12,
    SslHandshakeFailedError = 13,
    ProxyConnectionRefusedError = 14,
    ProxyConnectionClosedError = 15,
    ProxyConnectionTimeoutError = 16,
    ProxyNotFoundError = 17,
    ProxyProtocolError = 18,
    OperationError = 19,
    SslInternalError = 20,
    SslInvalidUserDataError = 21,
    TemporaryError = 22,
    UnknownSocketError = -1
}

declare enum SocketOption {
    LowDelayOption = 0,
    KeepAliveOption = 1,
    MulticastTtlOption = 2,
    MulticastLoopbackOption = 3,
    TypeOfServiceOption = 4,
    SendBufferSizeSocketOption = 5,
    ReceiveBufferSizeSocketOption = 6,
    PathMtuSocketOption = 7
}

declare enum SocketState {
    UnconnectedState = 0,
    HostLookupState = 1,
    ConnectingState = 2,
    ConnectedState = 3,
    BoundState = 4,
    ListeningState = 5,
    ClosingState = 6
}

declare enum SocketType {
    TcpSocket = 0,
    UdpSocket = 1,
    UnknownSocketType = -1
}

declare const SOL_SOCKET: number;

type Space = ' ' | '\t' | '\r' | '\n';

type SplitTypes<Text extends string, Open extends string = '', Done extends string[] = []> = Text extends `${infer Head},${infer Rest}` ? IsBalanced<`${Open}${Head}`> extends true ? SplitTypes<Rest, '', [...Done, `${Open}${Head}`]> : SplitTypes<Rest, `${Open}${Head},`, Done> : [...Done, `${Open}${Text}`];

type Squeeze<Text extends string> = Text extends `${infer Left}  ${infer Right}` ? Squeeze<`${Left} ${Right}`> : Text extends `${infer Left} *${infer Right}` ? Squeeze<`${Left}*${Right}`> : Text;

declare enum SslError {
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
    UnspecifiedError = -1
}

declare enum SslMode {
    UnencryptedMode = 0,
    SslClientMode = 1,
    SslServerMode = 2
}

declare enum SslProtocol {
    TlsV1_2 = 2,
    AnyProtocol = 3,
    SecureProtocols = 4,
    TlsV1_2OrLater = 7,
    TlsV1_3 = 12,
    TlsV1_3OrLater = 13,
    UnknownProtocol = -1
}

declare enum Status {
    Ok = 0,
    ReadPastEnd = 1,
    ReadCorruptData = 2,
    WriteFailed = 3,
    SizeLimitExceeded = 4
}

interface StreamOperators<T> {
    read(stream: QDataStream): T;
    write(stream: QDataStream, value: T): void;
}

declare abstract class StreamServer extends QObject {
    abstract get newConnection(): Signal;
    abstract waitForNewConnection(msecs?: number, result?: TimeoutFlag): boolean;
    abstract close(): void;
    isListening(): boolean;
    serverError(): SocketError;
    errorString(): string;
    socketDescriptor(): number;
    hasPendingConnections(): boolean;
    maxPendingConnections(): number;
    setMaxPendingConnections(count: number): void;
    listenBacklogSize(): number;
    setListenBacklogSize(size: number): void;
    waitForNewConnectionAsync(msecs?: number, options?: AbortOptions): Promise<boolean>;
    ref(): this;
    unref(): this;
}

declare enum SubjectInfo {
    Organization = 0,
    CommonName = 1,
    LocalityName = 2,
    OrganizationalUnitName = 3,
    CountryName = 4,
    StateOrProvinceName = 5,
    DistinguishedNameQualifier = 6,
    SerialNumber = 7,
    EmailAddress = 8
}

declare const TCP_CONGESTION: number;

declare const TCP_CORK: number;

declare const TCP_DEFER_ACCEPT: number;

declare const TCP_FASTOPEN: number;

declare const TCP_INFO: number;

declare const TCP_KEEPCNT: number;

declare const TCP_KEEPIDLE: number;

declare const TCP_KEEPINTVL: number;

declare const TCP_MAXSEG: number;

declare const TCP_NODELAY: number;

declare const TCP_NOTSENT_LOWAT: number;

declare const TCP_QUICKACK: number;

declare const TCP_USER_TIMEOUT: number;

type Template<Name, Args, S extends Side, Variant> = Args extends [infer Item extends string] ? Name extends 'QList' | 'QVector' | 'QLinkedList' | 'QQueue' | 'QStack' ? ListOf<Mapped<Item, S, Variant>, S> : Name extends 'QSet' ? SetOf<Mapped<Item, S, Variant>, S> : Name extends 'QFlags' ? number : unknown : Args extends [infer First extends string, infer Second extends string] ? Name extends 'QMap' | 'QHash' ? MapOf<First, Mapped<First, S, Variant>, Mapped<Second, S, Variant>, S> : Name extends 'QPair' | 'std::pair' ? PairOf<Mapped<First, S, Variant>, Mapped<Second, S, Variant>, S> : Name extends 'QMultiMap' | 'QMultiHash' ? ListOf<PairOf<Mapped<First, S, Variant>, Mapped<Second, S, Variant>, S>, S> : unknown : unknown;

declare enum TextStreamStatus {
    Ok = 0,
    ReadPastEnd = 1,
    ReadCorruptData = 2,
    WriteFailed = 3
}

interface TimeoutFlag {
    timedOut?: boolean;
}

declare enum TimeSpec {
    LocalTime = 0,
    UTC = 1,
    OffsetFromUTC = 2,
    TimeZone = 3
}

type TimeZoneLike = string | number;

declare function toSettingsText(value: unknown, qtMajor?: 5 | 6): string;

type Trim<Text extends string> = Text extends `${Space}${infer Rest}` ? Trim<Rest> : Text extends `${infer Rest}${Space}` ? Trim<Rest> : Text;

type TrustingSlot<Args extends unknown[]> = {
    slot(...args: Args): unknown;
}['slot'];

interface TwoSidedTypes<Variant> extends Record<NumberName, Sides<number, number>>, Record<BigIntName, Sides<bigint, bigint | number, bigint, bigint | number>> {
    QString: Sides<string, string | null>;
    'char*': Sides<string, string | null>;
    'QString?': Exactly<string | null>;
    'QByteArray?': Sides<Buffer | null, Bytes | null>;
    QByteArray: Sides<Buffer, Bytes | null>;
    QBitArray: Sides<QBitArray, QBitArray | BitsLike>;
    QDate: Sides<QDate, QDate | null>;
    QTime: Sides<QTime, QTime | null>;
    QDateTime: Sides<QDateTime, QDateTime | Date | null>;
    QUrl: Sides<string, string | URL | null>;
    QUuid: Sides<string, string | null>;
    QHostAddress: Sides<QHostAddress, AddressLike | null>;
    QColor: Sides<Core.QColor | null, (Omit<Core.QColor, 'alpha'> & {
        alpha?: number;
    }) | null>;
    QRegularExpression: Sides<Core.QRegularExpression, {
        pattern: string | null;
        options: number;
    }>;
    QJsonValue: Sides<Core.QJsonValue | undefined, JsonInput | undefined>;
    QJsonObject: Sides<Core.QJsonObject, object>;
    QJsonArray: Sides<Core.QJsonValue[], readonly JsonInput[]>;
    QJsonDocument: Sides<Core.QJsonObject | Core.QJsonValue[] | null, object | null>;
    QCborValue: Sides<Core.QCborValue, unknown, unknown>;
    QCborArray: Sides<Core.QCborValue[], readonly unknown[], unknown[]>;
    QCborMap: Sides<CborMap, object, Record<string, unknown> | Map<unknown, unknown>>;
    QLocale: Exactly<string>;
    QRegExp: Data<Core.QRegExp>;
    QEasingCurve: Data<Core.QEasingCurve>;
    QFont: Data<Gui.QFont>;
    QImage: Data<Buffer | null>;
    QPixmap: Data<Buffer | null>;
    QBitmap: Data<Buffer | null>;
    QColorSpace: Data<Buffer | null>;
    QIcon: Data<Gui.QIcon | null>;
    QBrush: Data<Gui.QBrush>;
    QPen: Data<Gui.QPen>;
    QPalette: Data<Gui.QPalette>;
    QCursor: Data<Gui.QCursor>;
    QRegion: Data<Core.QRect[]>;
    QPolygon: Data<Core.QPoint[]>;
    QPolygonF: Data<Core.QPoint[]>;
    QKeySequence: Data<number[]>;
    QTransform: Data<Gui.QTransform>;
    QMatrix: Data<Gui.QMatrix>;
    QMatrix4x4: Sides<number[], ListOf<number, 'input'>>;
    QVector2D: Exactly<Gui.QVector2D>;
    QVector3D: Exactly<Gui.QVector3D>;
    QVector4D: Exactly<Gui.QVector4D>;
    QQuaternion: Exactly<Gui.QQuaternion>;
    QTextLength: Data<Gui.QTextLength>;
    QTextFormat: Sides<Gui.QTextFormat<Variant>, {
        type: number;
        properties?: ReadonlyMap<number, unknown>;
    }>;
    QSizePolicy: Data<Gui.QSizePolicy>;
}

type TypedArrayOf<Item> = [Item] extends [number] ? Exclude<NodeJS.TypedArray, BigInt64Array | BigUint64Array> : [Item] extends [bigint | number] ? NodeJS.TypedArray : never;

type TypeOfParameter<Text extends string, HasType = false> = Text extends `${infer Declaration}=${string}` ? TypeOfParameter<Declaration> : Text extends `${infer Start}>${infer Rest}` ? `${Start}>${TypeOfParameter<Rest, true>}` : Text extends `${infer Start}*${infer Rest}` ? `${Start}*${TypeOfParameter<Rest, true>}` : Text extends `${infer Start}&${string}` ? `${Start}&` : Trim<TypeWords<Trim<Text>, HasType>>;

type TypesOfParameters<Parameters extends string[]> = {
    [Index in keyof Parameters]: TypeOfParameter<Parameters[Index]>;
};

type TypeWord = 'char' | 'short' | 'int' | 'long' | 'double' | 'signed' | 'unsigned' | 'const' | 'volatile';

type TypeWords<Text extends string, HasType = false> = Text extends `${infer Word} ${infer Rest}` ? `${Word} ${TypeWords<Trim<Rest>, Word extends Qualifier ? HasType : true>}` : Text extends TypeWord ? Text : HasType extends true ? '' : Text;

type Unwrap<Text extends string> = Text extends `${infer Rest}${';' | ' const' | ' noexcept' | ' override' | ' final' | '= 0'}` ? Unwrap<Trim<Rest>> : Text extends `${'SIGNAL' | 'SLOT'}(${infer Name}(${infer Rest})` ? Trim<`${Name}(${Rest}`> : Text;

type ValueOf<Name extends string> = Mapped<Name, 'value', QVariant>;

type VariantSlot<Role extends QxtRPCRole> = (...args: SlotArguments<Role, QVariant[]>) => unknown;

type Without<Text extends string, Open extends string, Close extends string> = Text extends `${infer Start}${Open}${string}${Close}${infer Rest}` ? `${Start}${Without<Rest, Open, Close>}` : Text;

type WithoutShifts<Text extends string> = Text extends `${infer Start}<<${infer Rest}` ? WithoutShifts<`${Start}${Rest}`> : Text;

export declare namespace qtnet {
    export type { AbortOptions };
    export type { AddressLike };
    export type { AlertLevel };
    export type { AlertType };
    export type { AllowedSchemas };
    export type { AlternativeNameEntryType };
    export type { ArgumentsOf };
    export type { Attribute };
    export type { AttributeValue };
    export type { BitsLike };
    export type { Bytes };
    export type { CallArguments };
    export type { ClassOf };
    export type { Connection };
    export type { DatagramSender };
    export type { DeserializedData };
    export type { DuplexDevice };
    export type { DuplexLike };
    export type { Encoding };
    export type { EncodingFormat };
    export type { FileError };
    export type { FindChildOption };
    export { fromSettingsText };
    export type { HeaderValue };
    export type { InputOf };
    export type { InputsOf };
    export type { InterfaceType };
    export { IP_FREEBIND };
    export { IP_MTU };
    export { IP_MULTICAST_IF };
    export { IP_MULTICAST_LOOP };
    export { IP_MULTICAST_TTL };
    export { IP_TOS };
    export { IP_TTL };
    export { IPPROTO_IP };
    export { IPPROTO_IPV6 };
    export { IPPROTO_TCP };
    export { IPPROTO_UDP };
    export { IPV6_MTU };
    export { IPV6_MULTICAST_HOPS };
    export { IPV6_MULTICAST_IF };
    export { IPV6_MULTICAST_LOOP };
    export { IPV6_TCLASS };
    export { IPV6_UNICAST_HOPS };
    export { IPV6_V6ONLY };
    export type { ItemDataRole };
    export type { KeyAlgorithm };
    export type { KeyType };
    export type { KnownHeaders };
    export type { LocalSocketError };
    export type { LocalSocketState };
    export type { NetworkError };
    export type { NetworkLayerProtocol };
    export type { NodeErrorCode };
    export type { Operation };
    export type { Orientation };
    export type { PauseMode };
    export type { PeerCredentials };
    export type { PeerVerifyMode };
    export type { Pkcs12Contents };
    export type { PlainOf };
    export type { ProxyFilter };
    export type { ProxyType };
    export { QAbstractItemModelReplica };
    export { QAbstractSocket };
    export { QAuthenticator };
    export { QBitArray };
    export type { QBrush };
    export { QBuffer };
    export type { QCborValue };
    export type { QColor };
    export { qCompress };
    export type { QCursor };
    export { QDataStream };
    export { QDate };
    export { QDateTime };
    export type { QEasingCurve };
    export { QElapsedTimer };
    export { QEventLoop };
    export { QFile };
    export type { QFont };
    export type { QGradient };
    export { QHostAddress };
    export { QHostInfo };
    export { QHttpMultiPart };
    export { QHttpPart };
    export type { QIcon };
    export { qInstallMessageHandler };
    export { QIODevice };
    export type { QJsonObject };
    export type { QJsonValue };
    export type { QLine };
    export { QLocalServer };
    export { QLocalSocket };
    export type { QMatrix };
    export type { QMessageLogContext };
    export { QModelIndex };
    export { QNetworkAccessManager };
    export { QNetworkAddressEntry };
    export { QNetworkCookie };
    export { QNetworkCookieJar };
    export { QNetworkDatagram };
    export { QNetworkInterface };
    export { QNetworkProxy };
    export { QNetworkProxyFactory };
    export { QNetworkProxyQuery };
    export { QNetworkReply };
    export { QNetworkRequest };
    export { QObject };
    export type { QPalette };
    export type { QPen };
    export type { QPoint };
    export type { QQuaternion };
    export type { QRect };
    export type { QRegExp };
    export { qRegisterMetaType };
    export { qRegisterMetaTypeStreamOperators };
    export type { QRegularExpression };
    export { QRemoteObjectDynamicReplica };
    export { QRemoteObjectHost };
    export { QRemoteObjectNode };
    export type { QRemoteObjectPersistedStore };
    export { QRemoteObjectRegistry };
    export { QRemoteObjectRegistryHost };
    export { QRemoteObjectReplica };
    export { QRemoteObjectSource };
    export type { QRemoteObjectSourceLocation };
    export type { QRemoteObjectSourceLocationInfo };
    export type { QSize };
    export type { QSizePolicy };
    export { QSocketDevice };
    export { QSocketNotifier };
    export { QSsl };
    export { QSslCertificate };
    export { QSslCipher };
    export { QSslConfiguration };
    export { QSslError };
    export { QSslKey };
    export { QSslPreSharedKeyAuthenticator };
    export { QSslServer };
    export { QSslSocket };
    export { QStringConverter };
    export { Qt };
    export { QTcpServer };
    export { QTcpSocket };
    export type { QtDefinition };
    export type { QTextFormat };
    export type { QTextLength };
    export { QTextStream };
    export { QTime };
    export { QTimer };
    export { QTimerEvent };
    export type { QtMessageHandler };
    export { QtMsgType };
    export type { QTransform };
    export type { QtTypes };
    export { QUdpSocket };
    export { qUncompress };
    export { QVariant };
    export type { QVector2D };
    export type { QVector3D };
    export type { QVector4D };
    export { QxtAbstractConnectionManager };
    export { QxtAbstractSignalSerializer };
    export { QxtDataStreamSignalSerializer };
    export { QxtLineSignalSerializer };
    export { QxtLocalConnectionManager };
    export { QxtRPCError };
    export type { QxtRPCErrorCode };
    export { QxtRPCPeer };
    export type { QxtRPCRole };
    export { QxtRPCService };
    export { QxtTcpConnectionManager };
    export type { ReadLineOptions };
    export type { RedirectPolicy };
    export type { RemoteEnum };
    export type { RemoteField };
    export type { RemoteInterface };
    export type { RemoteMetaMethod };
    export type { RemoteMetaObject };
    export type { RemoteMetaProperty };
    export type { RemoteMethodDeclaration };
    export type { RemoteObjectInfo };
    export type { RemotePod };
    export type { RemotePropertyDeclaration };
    export type { RemotePropertyModifier };
    export type { RemoteProtocolVersion };
    export type { RemoteSlot };
    export type { ReplicaState };
    export type { RequestBody };
    export type { RequestLike };
    export type { RequestOptions };
    export { signal };
    export { Signal };
    export type { SignalOf };
    export type { Slot };
    export { SO_ACCEPTCONN };
    export { SO_BINDTODEVICE };
    export { SO_BROADCAST };
    export { SO_ERROR };
    export { SO_KEEPALIVE };
    export { SO_LINGER };
    export { SO_MARK };
    export { SO_OOBINLINE };
    export { SO_PRIORITY };
    export { SO_RCVBUF };
    export { SO_RCVLOWAT };
    export { SO_REUSEADDR };
    export { SO_REUSEPORT };
    export { SO_SNDBUF };
    export { SO_TYPE };
    export type { SocketDeviceError };
    export type { SocketDeviceProtocol };
    export type { SocketDeviceType };
    export type { SocketError };
    export type { SocketOption };
    export type { SocketState };
    export type { SocketType };
    export { SOL_SOCKET };
    export type { SslError };
    export type { SslMode };
    export type { SslProtocol };
    export type { StreamOperators };
    export type { SubjectInfo };
    export { TCP_CONGESTION };
    export { TCP_CORK };
    export { TCP_DEFER_ACCEPT };
    export { TCP_FASTOPEN };
    export { TCP_INFO };
    export { TCP_KEEPCNT };
    export { TCP_KEEPIDLE };
    export { TCP_KEEPINTVL };
    export { TCP_MAXSEG };
    export { TCP_NODELAY };
    export { TCP_NOTSENT_LOWAT };
    export { TCP_QUICKACK };
    export { TCP_USER_TIMEOUT };
    export type { TextStreamStatus };
    export type { TimeoutFlag };
    export type { TimeZoneLike };
    export { toSettingsText };
    export type { ValueOf };
    export type { VariantSlot };
}

export declare namespace qtnet.datastream {
    export type { AddressLike };
    export type { ArgumentsOf };
    export type { BitsLike };
    export type { Bytes };
    export type { Connection };
    export { fromSettingsText };
    export type { InputOf };
    export type { InputsOf };
    export type { PlainOf };
    export { QBitArray };
    export type { QBrush };
    export { QBuffer };
    export type { QCborValue };
    export type { QColor };
    export { qCompress };
    export type { QCursor };
    export { QDataStream };
    export { QDate };
    export { QDateTime };
    export type { QEasingCurve };
    export type { QFont };
    export type { QGradient };
    export { QHostAddress };
    export type { QIcon };
    export { QIODevice };
    export type { QJsonObject };
    export type { QJsonValue };
    export type { QLine };
    export type { QMatrix };
    export { QObject };
    export type { QPalette };
    export type { QPen };
    export type { QPoint };
    export type { QQuaternion };
    export type { QRect };
    export type { QRegExp };
    export { qRegisterMetaType };
    export { qRegisterMetaTypeStreamOperators };
    export type { QRegularExpression };
    export type { QSize };
    export type { QSizePolicy };
    export type { QtDefinition };
    export type { QTextFormat };
    export type { QTextLength };
    export { QTime };
    export type { QTransform };
    export type { QtTypes };
    export { qUncompress };
    export { QVariant };
    export type { QVector2D };
    export type { QVector3D };
    export type { QVector4D };
    export { signal };
    export { Signal };
    export type { SignalOf };
    export type { Slot };
    export type { StreamOperators };
    export type { TimeZoneLike };
    export { toSettingsText };
    export type { ValueOf };
}
