// How a remote class is described: by a program or `qtnet repc` (RemoteInterface), and in full (RemoteMetaObject).

/** `'1.3'` is spoken by Qt 5.12.4 to 6.1, and `'2.0'` by Qt 6.2 and later. */
export type RemoteProtocolVersion = '1.3' | '2.0';

/** Who may change a property, in the words of a `.rep` file. */
export type RemotePropertyModifier = 'READPUSH' | 'READWRITE' | 'READONLY' | 'CONSTANT' | 'SOURCEONLYSETTER';

/** A parameter, or a field of a POD. */
export interface RemoteField {
  readonly name: string;
  /** A C++ type name. An enum has its scope: `Oven::Phase`. */
  readonly type: string;
}

/** A struct that travels by value. */
export interface RemotePod {
  readonly name: string;
  readonly fields: readonly RemoteField[];
}

/** An enum, or a set of flags. */
export interface RemoteEnum {
  /** With its scope: `Oven::Phase`, or `ColorEnum::Color` for an `ENUM Color` outside any class. */
  readonly name: string;
  readonly keys: Readonly<Record<string, number>>;
  /** The underlying type. The default is `int`. */
  readonly type?: string;
  /** Whether it is an `enum class`. */
  readonly isScoped?: boolean;
  /** Makes it a set of flags: the name of the enum whose values it combines, with its scope. */
  readonly flagsOf?: string;
}

/** A property, as a class declares it. */
export interface RemotePropertyDeclaration {
  readonly name: string;
  /** For a child object it is the class name and a star, and for a model `QAbstractItemModel*`. */
  readonly type: string;
  /** The default is `READPUSH`. All but `CONSTANT` add the signal `nameChanged`, and `READPUSH` the method `pushName`. */
  readonly modifier?: RemotePropertyModifier;
  /** What a simple source starts with, and what a replica has until it hears from its source. */
  readonly defaultValue?: unknown;
  /** Whether a replica keeps the value in its node's persisted store. */
  readonly isPersisted?: boolean;
  /** For a child object: gives the class of its replica. */
  readonly replica?: () => { new (): object; readonly remoteInterface: RemoteInterface };
  /** The source's members, where they are not `name`, `setName`, `pushName` and `nameChanged`. */
  readonly members?: {
    readonly get?: string;
    readonly set?: string;
    readonly push?: string;
    readonly changed?: string;
  };
}

/** A signal or a method, as a class declares it. */
export interface RemoteMethodDeclaration {
  readonly name: string;
  readonly parameters?: readonly RemoteField[];
  /** The default is `void`. */
  readonly returnType?: string;
  /** The source's member, where it is not `name`. Overloaded methods may share one; signals may not. */
  readonly member?: string;
}

/** What a class offers to other programs: the contents of one class of a `.rep` file. The order of each list matters. */
export interface RemoteInterface {
  readonly className: string;
  /** The checksums that Qt's repc gives the class. Without them only dynamic replicas are sure to fit. */
  readonly signatures?: Readonly<Partial<Record<RemoteProtocolVersion, string>>>;
  readonly properties?: readonly RemotePropertyDeclaration[];
  readonly signals?: readonly RemoteMethodDeclaration[];
  readonly methods?: readonly RemoteMethodDeclaration[];
  /** The class's own, and all others that it uses. */
  readonly enums?: readonly RemoteEnum[];
  /** All that it uses, each after the ones that it contains. */
  readonly pods?: readonly RemotePod[];
}

/** A property of a remote object. */
export interface RemoteMetaProperty extends RemoteField {
  /** A value, a child object (`CLASS`) or a model (`MODEL`). */
  readonly kind: 'value' | 'object' | 'model';
  /** The signature of the signal that tells of its changes, or null. */
  readonly notifySignal: string | null;
}

/** A signal or a method of a remote object. */
export interface RemoteMetaMethod {
  readonly name: string;
  /** Such as `add(int,int)`. */
  readonly signature: string;
  /** A name is empty if the host does not tell it. */
  readonly parameters: readonly RemoteField[];
  readonly returnType: string;
}

/** All that is known of a remote object. The lists include the signals and methods that properties add. */
export interface RemoteMetaObject {
  readonly className: string;
  /** The checksum that the host announced; empty if it has none. */
  readonly signature: string;
  readonly properties: readonly RemoteMetaProperty[];
  readonly signals: readonly RemoteMetaMethod[];
  readonly methods: readonly RemoteMetaMethod[];
  readonly enums: readonly RemoteEnum[];
  readonly pods: readonly RemotePod[];
}

/** An object that a connected host offers. */
export interface RemoteObjectInfo {
  /** The name to acquire it by. */
  readonly name: string;
  /** The name of its class in the `.rep` file; empty if it was not made from one. */
  readonly typeName: string;
  /** The checksum of its class; empty if it has none. */
  readonly signature: string;
}

/** What a registry knows of an object. */
export interface QRemoteObjectSourceLocationInfo {
  /** The name of its class. */
  readonly typeName: string;
  /** The URL of the host that offers it. */
  readonly hostUrl: string;
}

/** An object's name, and where it is. */
export type QRemoteObjectSourceLocation = [name: string, info: QRemoteObjectSourceLocationInfo];

/** Keeps the `PERSISTED` properties of replicas between runs of the program. */
export interface QRemoteObjectPersistedStore {
  /** Called when a replica or its node is destroyed, with the values of those properties in their order. */
  saveProperties(className: string, signature: string, values: unknown[]): void;
  /** Gives what was saved, or an empty array. */
  restoreProperties(className: string, signature: string): readonly unknown[];
}
