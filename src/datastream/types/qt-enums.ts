// The enums of Qt that need no registration. They are listed, because a name such as `QTextEdit::ExtraSelection` looks
// just like one. Each takes four bytes on the wire, in Qt 5 and 6.
import { once } from '../../core/once.js';

/** By class. After a slash stands the typedef of the enum's QFlags. */
const ENUMS = {
  Qt: `AlignmentFlag/Alignment AnchorPoint ApplicationAttribute ApplicationState/ApplicationStates ArrowType
    AspectRatioMode Axis BGMode BrushStyle CaseSensitivity CheckState ChecksumType ClipOperation ConnectionType
    ContextMenuPolicy CoordinateSystem Corner CursorMoveStyle CursorShape DateFormat DayOfWeek
    DockWidgetArea/DockWidgetAreas DropAction/DropActions Edge/Edges EnterKeyType EventPriority FillRule
    FindChildOption/FindChildOptions FocusPolicy FocusReason GestureFlag/GestureFlags GestureState GestureType
    GlobalColor HighDpiScaleFactorRoundingPolicy HitTestAccuracy ImageConversionFlag/ImageConversionFlags
    InputMethodHint/InputMethodHints InputMethodQuery/InputMethodQueries ItemDataRole ItemFlag/ItemFlags
    ItemSelectionMode ItemSelectionOperation Key KeyboardModifier/KeyboardModifiers LayoutDirection MaskMode
    MatchFlag/MatchFlags Modifier/Modifiers MouseButton/MouseButtons MouseEventFlag/MouseEventFlags MouseEventSource
    NativeGestureType Orientation/Orientations PenCapStyle PenJoinStyle PenStyle ScreenOrientation/ScreenOrientations
    ScrollBarPolicy ScrollPhase ShortcutContext SizeHint SizeMode SortOrder SplitBehaviorFlags/SplitBehavior
    TabFocusBehavior TextElideMode TextFlag TextFormat TextInteractionFlag/TextInteractionFlags TileRule TimeSpec
    TimerType ToolBarArea/ToolBarAreas ToolButtonStyle TouchPointState/TouchPointStates TransformationMode UIEffect
    WhiteSpaceMode WidgetAttribute WindowFrameSection WindowModality WindowState/WindowStates WindowType/WindowFlags`,
  QAbstractAnimation: 'DeletionPolicy Direction State',
  QAbstractItemModel: 'CheckIndexOption/CheckIndexOptions LayoutChangeHint',
  QAbstractSocket: `BindFlag/BindMode NetworkLayerProtocol PauseMode/PauseModes SocketError SocketOption SocketState
    SocketType`,
  QCryptographicHash: 'Algorithm',
  QDataStream: 'ByteOrder FloatingPointPrecision Status Version',
  QDir: 'Filter/Filters SortFlag/SortFlags',
  QDnsLookup: 'Error Type',
  QEasingCurve: 'Type',
  QEvent: 'Type',
  QFileDevice: 'FileError FileHandleFlag/FileHandleFlags FileTime Permission/Permissions',
  QFont: 'Capitalization HintingPreference SpacingType Stretch Style StyleHint StyleStrategy Weight',
  QHostAddress: 'ConversionModeFlag/ConversionMode NetworkLayerProtocol SpecialAddress',
  QHostInfo: 'HostInfoError',
  QIODevice: 'OpenModeFlag/OpenMode',
  QIcon: 'Mode State',
  QImage: 'Format',
  QItemSelectionModel: 'SelectionFlag/SelectionFlags',
  QJsonParseError: 'ParseError',
  QJsonValue: 'Type',
  QKeySequence: 'StandardKey',
  QLocalServer: 'SocketOption/SocketOptions',
  QLocalSocket: 'LocalSocketError LocalSocketState SocketOption/SocketOptions',
  QLocale: `CurrencySymbolFormat DataSizeFormat/DataSizeFormats FloatingPointPrecisionOption FormatType
    LanguageCodeType/LanguageCodeTypes MeasurementSystem NumberOption/NumberOptions QuotationStyle`,
  QMessageBox: 'ButtonRole Icon StandardButton/StandardButtons',
  QMetaType: 'Type TypeFlag/TypeFlags',
  QNetworkAccessManager: 'Operation',
  QNetworkCookie: 'RawForm SameSite',
  QNetworkInformation: 'Feature/Features Reachability TransportMedium',
  QNetworkInterface: 'InterfaceFlag/InterfaceFlags InterfaceType',
  QNetworkProxy: 'Capability/Capabilities ProxyType',
  QNetworkReply: 'NetworkError',
  QNetworkRequest: 'Attribute CacheLoadControl KnownHeaders LoadControl Priority RedirectPolicy',
  QPalette: 'ColorGroup ColorRole',
  QProcess: 'ExitStatus InputChannelMode ProcessChannel ProcessChannelMode ProcessError ProcessState',
  QRegularExpression: `MatchOption/MatchOptions MatchType PatternOption/PatternOptions
    WildcardConversionOption/WildcardConversionOptions`,
  QRemoteObjectNode: 'ErrorCode',
  QRemoteObjectReplica: 'State',
  QSerialPort: `BaudRate DataBits Direction/Directions FlowControl Parity PinoutSignal/PinoutSignals SerialPortError
    StopBits`,
  QSettings: 'Format Scope Status',
  QSizePolicy: 'ControlType/ControlTypes Policy',
  QSocketNotifier: 'Type',
  QSsl: `AlertLevel AlertType AlternativeNameEntryType EncodingFormat ImplementedClass KeyAlgorithm KeyType
    SslOption/SslOptions SslProtocol SupportedFeature`,
  QSslCertificate: 'PatternSyntax SubjectInfo',
  QSslError: 'SslError',
  QSslSocket: 'PeerVerifyMode SslMode',
  QStandardPaths: 'LocateOption/LocateOptions StandardLocation',
  QSystemTrayIcon: 'ActivationReason MessageIcon',
  QTextStream: 'FieldAlignment NumberFlag/NumberFlags RealNumberNotation Status',
  QThread: 'Priority',
  QTimeLine: 'CurveShape Direction State',
  QWebSocketProtocol: 'CloseCode Version',
};

/** Classes through which C++ can name the enums of another. */
const BASES = {
  QFile: 'QFileDevice',
  QIODeviceBase: 'QIODevice',
  QSslSocket: 'QAbstractSocket',
  QTcpSocket: 'QAbstractSocket',
  QUdpSocket: 'QAbstractSocket',
};

/** What the compiler takes for the name of such an enum. */
export type QtEnumName = `${keyof typeof ENUMS | keyof typeof BASES}::${string}`;

export interface QtEnum {
  readonly isFlags: boolean;
  /** Its name in a QVariant of Qt 5, and in one of Qt 6. */
  readonly qt5: string;
  readonly qt6: string;
}

const table = once(makeTable);

function makeTable(): Map<string, QtEnum> {
  const enums = new Map<string, QtEnum>();
  for (const [scope, list] of Object.entries(ENUMS)) {
    const scopes = [scope, ...Object.entries(BASES).flatMap(([heir, base]) => (base === scope ? [heir] : []))];
    for (const names of list.split(/\s+/).map((entry) => entry.split('/'))) {
      const qt6 = `${scope === 'QIODevice' ? 'QIODeviceBase' : scope}::${names[0] ?? ''}`;
      for (const [index, name] of names.entries()) {
        const entry = { isFlags: index > 0, qt5: `${scope}::${name}`, qt6: index > 0 ? `QFlags<${qt6}>` : qt6 };
        for (const each of scopes) enums.set(`${each}::${name}`, entry);
      }
    }
  }
  return enums;
}

export function qtEnum(name: string): QtEnum | undefined {
  return name.includes('::') ? table().get(name) : undefined;
}

export function qtEnumNames(): string[] {
  return [...table().keys()];
}
