/** The flags of a network interface, which are or-ed together. */
export enum InterfaceFlag {
  /** The interface has been switched on. */
  IsUp = 1,
  /** The interface is ready to carry packets. */
  IsRunning = 2,
  /** The interface can send broadcasts. */
  CanBroadcast = 4,
  /** The interface leads back to this machine. */
  IsLoopBack = 8,
  /** The interface leads to exactly one other machine. */
  IsPointToPoint = 16,
  /** The interface can send and receive multicasts. */
  CanMulticast = 32,
}

/** The kind of a network interface. */
export enum InterfaceType {
  /** A kind that has no name here, or that the system does not tell. */
  Unknown = 0,
  /** The interface that leads back to this machine. */
  Loopback = 1,
  /** An interface without hardware, such as a tunnel. */
  Virtual = 2,
  /** Ethernet, or something that the system presents as Ethernet. */
  Ethernet = 3,
  /** IP over a serial line (SLIP). */
  Slip = 4,
  /** A CAN bus. */
  CanBus = 5,
  /** A point-to-point link (PPP). */
  Ppp = 6,
  /** An FDDI fibre ring. */
  Fddi = 7,
  /** Wi-Fi (IEEE 802.11). */
  Wifi = 8,
  /** The Phonet link to a cellular modem. */
  Phonet = 9,
  /** A low-power radio network (IEEE 802.15.4). */
  Ieee802154 = 10,
  /** IPv6 over a low-power radio network (6LoWPAN). */
  SixLoWPAN = 11,
  /** WiMAX (IEEE 802.16). */
  Ieee80216 = 12,
  /** FireWire (IEEE 1394). */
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
