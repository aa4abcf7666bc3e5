/** Written by qtnet repc from kitchen.rep. Change that file, not this one. */

import { QRemoteObjectReplica, QRemoteObjectSource, Signal, type RemoteInterface } from 'qtnet';

export interface Reading {
  degrees: number;
  sensor: string;
}

export const OvenPhase = {
  Idle: 0,
  Heating: 1,
  Done: 2,
} as const;
export type OvenPhase = (typeof OvenPhase)[keyof typeof OvenPhase];

const TrayInterface: RemoteInterface = {
  className: 'Tray',
  signatures: { '1.3': '56b4cf70cda5acf89b65e1f6b154506c4b36c716', '2.0': '56b4cf70cda5acf89b65e1f6b154506c4b36c716' },
  properties: [{ name: 'level', type: 'int', defaultValue: 2 }],
  methods: [{ name: 'twice', parameters: [{ name: 'number', type: 'int' }], returnType: 'int' }],
};

export class TrayReplica extends QRemoteObjectReplica {
  static readonly remoteInterface: RemoteInterface = TrayInterface;

  readonly levelChanged = this.remoteSignal<[value: number]>('levelChanged(int)');

  level(): number {
    return this.remoteProperty('level') as number;
  }

  pushLevel(value: number): void {
    void this.invokeRemote('pushLevel(int)', [value]);
  }

  twice(number: number): Promise<number> {
    return this.invokeRemote('twice(int)', [number]) as Promise<number>;
  }
}

export abstract class TraySource extends QRemoteObjectSource {
  static readonly remoteInterface: RemoteInterface = TrayInterface;

  readonly levelChanged = new Signal<[value: number]>(this, 'levelChanged(int)');

  abstract level(): number;
  abstract setLevel(value: number): void;

  abstract twice(number: number): number | Promise<number>;

  pushLevel(value: number): void {
    this.setLevel(value);
  }
}

export abstract class TraySimpleSource extends TraySource {
  override level(): number {
    return this.storedValue('level') as number;
  }

  override setLevel(value: number): void {
    this.storeValue('level', value);
  }
}

const OvenInterface: RemoteInterface = {
  className: 'Oven',
  signatures: { '1.3': 'b7123be39f39e8569278f1a0a9c6583761ad4496', '2.0': 'cb0f0c00913db410343cbb6f013c56f6221970d5' },
  properties: [
    { name: 'target', type: 'int', defaultValue: 20, isPersisted: true },
    { name: 'label', type: 'QString', modifier: 'READWRITE', defaultValue: 'oven' },
    { name: 'phase', type: 'Oven::Phase', modifier: 'READONLY' },
    { name: 'serial', type: 'QString', modifier: 'CONSTANT', defaultValue: 'S-1' },
    { name: 'history', type: 'QList<Reading>', modifier: 'SOURCEONLYSETTER' },
    { name: 'extra', type: 'QVariant', modifier: 'READWRITE' },
    { name: 'tray', type: 'Tray*', modifier: 'SOURCEONLYSETTER', replica: () => TrayReplica },
  ],
  signals: [
    {
      name: 'alarm',
      parameters: [
        { name: 'text', type: 'QString' },
        { name: 'level', type: 'int' },
      ],
    },
  ],
  methods: [
    {
      name: 'add',
      parameters: [
        { name: 'a', type: 'int' },
        { name: 'b', type: 'int' },
      ],
      returnType: 'int',
    },
    {
      name: 'add',
      parameters: [
        { name: 'a', type: 'QString' },
        { name: 'b', type: 'QString' },
      ],
      returnType: 'QString',
      member: 'add_QString_QString',
    },
    { name: 'start' },
    { name: 'work', parameters: [{ name: 'how', type: 'QString' }], returnType: 'QVariant' },
    {
      name: 'hottest',
      parameters: [{ name: 'readings', type: 'QMap<QString,Reading>' }],
      returnType: 'QMap<QString,Reading>',
    },
  ],
  enums: [{ name: 'Oven::Phase', keys: OvenPhase }],
  pods: [
    {
      name: 'Reading',
      fields: [
        { name: 'degrees', type: 'double' },
        { name: 'sensor', type: 'QString' },
      ],
    },
  ],
};

export class OvenReplica extends QRemoteObjectReplica {
  static readonly remoteInterface: RemoteInterface = OvenInterface;
  static readonly Phase = OvenPhase;
  static readonly Idle = OvenPhase.Idle;
  static readonly Heating = OvenPhase.Heating;
  static readonly Done = OvenPhase.Done;

  readonly targetChanged = this.remoteSignal<[value: number]>('targetChanged(int)');
  readonly labelChanged = this.remoteSignal<[value: string]>('labelChanged(QString)');
  readonly phaseChanged = this.remoteSignal<[value: OvenPhase]>('phaseChanged(Oven::Phase)');
  readonly historyChanged = this.remoteSignal<[value: Reading[]]>('historyChanged(QList<Reading>)');
  readonly extraChanged = this.remoteSignal<[value: unknown]>('extraChanged(QVariant)');
  readonly trayChanged = this.remoteSignal<[value: TrayReplica | null]>('trayChanged(Tray*)');
  readonly alarm = this.remoteSignal<[text: string, level: number]>('alarm(QString,int)');

  target(): number {
    return this.remoteProperty('target') as number;
  }

  pushTarget(value: number): void {
    void this.invokeRemote('pushTarget(int)', [value]);
  }

  label(): string {
    return this.remoteProperty('label') as string;
  }

  setLabel(value: string): void {
    this.setRemoteProperty('label', value);
  }

  phase(): OvenPhase {
    return this.remoteProperty('phase') as OvenPhase;
  }

  serial(): string {
    return this.remoteProperty('serial') as string;
  }

  history(): Reading[] {
    return this.remoteProperty('history') as Reading[];
  }

  extra(): unknown {
    return this.remoteProperty('extra');
  }

  setExtra(value: unknown): void {
    this.setRemoteProperty('extra', value);
  }

  tray(): TrayReplica | null {
    return this.remoteProperty('tray') as TrayReplica | null;
  }

  add(a: number, b: number): Promise<number>;
  add(a: string, b: string): Promise<string>;
  add(...args: unknown[]): unknown {
    return this.invokeRemote('add', args);
  }

  add_QString_QString(a: string, b: string): Promise<string> {
    return this.invokeRemote('add(QString,QString)', [a, b]) as Promise<string>;
  }

  start(): void {
    void this.invokeRemote('start()', []);
  }

  work(how: string): Promise<unknown> {
    return this.invokeRemote('work(QString)', [how]) as Promise<unknown>;
  }

  hottest(readings: Readonly<Record<string, Reading>>): Promise<Record<string, Reading>> {
    return this.invokeRemote('hottest(QMap<QString,Reading>)', [readings]) as Promise<Record<string, Reading>>;
  }
}

export abstract class OvenSource extends QRemoteObjectSource {
  static readonly remoteInterface: RemoteInterface = OvenInterface;
  static readonly Phase = OvenPhase;
  static readonly Idle = OvenPhase.Idle;
  static readonly Heating = OvenPhase.Heating;
  static readonly Done = OvenPhase.Done;

  readonly targetChanged = new Signal<[value: number]>(this, 'targetChanged(int)');
  readonly labelChanged = new Signal<[value: string]>(this, 'labelChanged(QString)');
  readonly phaseChanged = new Signal<[value: OvenPhase]>(this, 'phaseChanged(Oven::Phase)');
  readonly historyChanged = new Signal<[value: Reading[]]>(this, 'historyChanged(QList<Reading>)');
  readonly extraChanged = new Signal<[value: unknown]>(this, 'extraChanged(QVariant)');
  readonly trayChanged = new Signal<[value: TraySource | null]>(this, 'trayChanged(Tray*)');
  readonly alarm = new Signal<[text: string, level: number]>(this, 'alarm(QString,int)');

  abstract target(): number;
  abstract setTarget(value: number): void;
  abstract label(): string;
  abstract setLabel(value: string): void;
  abstract phase(): OvenPhase;
  abstract serial(): string;
  abstract history(): Reading[];
  abstract setHistory(value: Reading[]): void;
  abstract extra(): unknown;
  abstract setExtra(value: unknown): void;
  abstract tray(): TraySource | null;
  abstract setTray(value: TraySource | null): void;

  abstract add(a: number, b: number): number | Promise<number>;
  /** Unless this is implemented, add gets its calls. */
  add_QString_QString?(a: string, b: string): string | Promise<string>;
  abstract start(): void | Promise<void>;
  abstract work(how: string): unknown;
  abstract hottest(
    readings: Record<string, Reading>,
  ): Readonly<Record<string, Reading>> | Promise<Readonly<Record<string, Reading>>>;

  pushTarget(value: number): void {
    this.setTarget(value);
  }
}

export abstract class OvenSimpleSource extends OvenSource {
  override target(): number {
    return this.storedValue('target') as number;
  }

  override setTarget(value: number): void {
    this.storeValue('target', value);
  }

  override label(): string {
    return this.storedValue('label') as string;
  }

  override setLabel(value: string): void {
    this.storeValue('label', value);
  }

  override phase(): OvenPhase {
    return this.storedValue('phase') as OvenPhase;
  }

  protected setPhase(value: OvenPhase): void {
    this.storeValue('phase', value);
  }

  override serial(): string {
    return this.storedValue('serial') as string;
  }

  protected setSerial(value: string): void {
    this.storeValue('serial', value);
  }

  override history(): Reading[] {
    return this.storedValue('history') as Reading[];
  }

  override setHistory(value: readonly Reading[]): void {
    this.storeValue('history', value);
  }

  override extra(): unknown {
    return this.storedValue('extra');
  }

  override setExtra(value: unknown): void {
    this.storeValue('extra', value);
  }

  override tray(): TraySource | null {
    return this.storedValue('tray') as TraySource | null;
  }

  override setTray(value: TraySource | null): void {
    this.storeValue('tray', value);
  }
}
