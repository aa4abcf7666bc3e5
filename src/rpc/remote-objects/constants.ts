/** Whether a replica's values can be trusted. */
export enum ReplicaState {
  /** A dynamic replica that has not heard from its source. It has no properties, signals or methods yet. */
  Uninitialized = 0,
  /** A generated replica that has not heard from its source. Its properties have their default values. */
  Default = 1,
  /** It is connected to its source, and its values are up to date. */
  Valid = 2,
  /** The source is lost. The values are the last that were heard, and the replica is valid again if the source returns. */
  Suspect = 3,
  /** The source was made from another `.rep` file, so the replica does not use it. */
  SignatureMismatch = 4,
}

/** What went wrong with a node. All but the last have Qt's numbers. */
export enum NodeErrorCode {
  /** Nothing has gone wrong. */
  NoError = 0,
  /** The registry's URL is not one that a node can connect to. */
  RegistryNotAcquired = 1,
  /** The node has a registry already. */
  RegistryAlreadyHosted = 2,
  /** Qt defines this, but never reports it. */
  NodeIsNoServer = 3,
  /** The host has a URL already. */
  ServerAlreadyCreated = 4,
  /** An object was to be shared under the name `Registry`, which is the registry's. */
  UnintendedRegistryHosting = 5,
  /** Qt reports this for a host without a URL. Here such a host can share objects, so it is never reported. */
  OperationNotValidOnClientNode = 6,
  /** The object that was to be withdrawn is not shared by this host. */
  SourceNotRegistered = 7,
  /** The object that was to be shared has no name. */
  MissingObjectName = 8,
  /** The URL is malformed, or has an unknown scheme. */
  HostUrlInvalid = 9,
  /** The other end does not speak a known version of the protocol. */
  ProtocolMismatch = 10,
  /** The address is in use, or not allowed. */
  ListenFailed = 11,
  /** A packet was refused, a slot failed or a connection was dropped. The error that comes with it is a QxtRPCError. */
  RpcError = 100,
}

/** Which URLs a host takes. */
export enum AllowedSchemas {
  /** Only `tcp:`, `local:` and `localabstract:`, on which the host listens itself. */
  BuiltInSchemasOnly = 0,
  /** Also any other scheme. The program listens, and the host only tells the registry the URL. */
  AllowExternalRegistration = 1,
}
