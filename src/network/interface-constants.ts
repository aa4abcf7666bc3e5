/** The flags of a network interface, which are or-ed together. */
export enum InterfaceFlag {
  IsUp = 1,
  IsRunning = 2,
  CanBroadcast = 4,
  IsLoopBack = 8,
  IsPointToPoint = 16,
  CanMulticast = 32,
}

/** The kind of a network interface. */
export enum InterfaceType {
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
  Ieee1394 = 13,
}

/** QNetworkInterface's enums, and their members spelled as C++ spells them: `QNetworkInterface.IsUp`. */
export abstract class InterfaceConstants {
  static readonly InterfaceFlag = InterfaceFlag;
  static readonly IsUp: number = InterfaceFlag.IsUp;
  static readonly IsRunning: number = InterfaceFlag.IsRunning;
  static readonly CanBroadcast: number = InterfaceFlag.CanBroadcast;
  static readonly IsLoopBack: number = InterfaceFlag.IsLoopBack;
  static readonly IsPointToPoint: number = InterfaceFlag.IsPointToPoint;
  static readonly CanMulticast: number = InterfaceFlag.CanMulticast;

  static readonly InterfaceType = InterfaceType;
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

  /** The flags, such as `IsUp`. */
  abstract flags(): number;
}
