/** Written by qtnet repc from oven.rep. Change that file, not this one. */

import {
  QRemoteObjectReplica,
  QRemoteObjectSource,
  Signal,
  type RemoteInterface,
} from 'qtnet';

export const OvenPhase = {
  Idle: 0,
  Heating: 1,
  Ready: 2,
} as const;
export type OvenPhase = (typeof OvenPhase)[keyof typeof OvenPhase];

const OvenInterface: RemoteInterface = {
  className: 'Oven',
  signatures: { '1.3': '1b1c0cd64d688e64a04bb1b460cbdb4687eb7911', '2.0': '781c16d0fcdc1aad89e88d7f08e350cb5ded8aaf' },
  properties: [
    { name: 'target', type: 'int', defaultValue: 20 },
    { name: 'phase', type: 'Oven::Phase', modifier: 'READONLY', defaultValue: 0 },
  ],
  signals: [{ name: 'alarm', parameters: [{ name: 'text', type: 'QString' }, { name: 'level', type: 'int' }] }],
  methods: [
    { name: 'start' },
    { name: 'add', parameters: [{ name: 'a', type: 'int' }, { name: 'b', type: 'int' }], returnType: 'int' },
  ],
  enums: [{ name: 'Oven::Phase', keys: OvenPhase }],
};

/** An oven that other programs can watch and control. */
export class OvenReplica extends QRemoteObjectReplica {
  static readonly remoteInterface: RemoteInterface = OvenInterface;
  static readonly Phase = OvenPhase;
  static readonly Idle = OvenPhase.Idle;
  static readonly Heating = OvenPhase.Heating;
  static readonly Ready = OvenPhase.Ready;

  readonly targetChanged = this.remoteSignal<[value: number]>('targetChanged(int)');
  readonly phaseChanged = this.remoteSignal<[value: OvenPhase]>('phaseChanged(Oven::Phase)');
  readonly alarm = this.remoteSignal<[text: string, level: number]>('alarm(QString,int)');

  /** In degrees Celsius. */
  target(): number {
    return this.remoteProperty('target') as number;
  }

  pushTarget(value: number): void {
    void this.invokeRemote('pushTarget(int)', [value]);
  }

  phase(): OvenPhase {
    return this.remoteProperty('phase') as OvenPhase;
  }

  start(): void {
    void this.invokeRemote('start()', []);
  }

  add(a: number, b: number): Promise<number> {
    return this.invokeRemote('add(int,int)', [a, b]) as Promise<number>;
  }
}

/** An oven that other programs can watch and control. */
export abstract class OvenSource extends QRemoteObjectSource {
  static readonly remoteInterface: RemoteInterface = OvenInterface;
  static readonly Phase = OvenPhase;
  static readonly Idle = OvenPhase.Idle;
  static readonly Heating = OvenPhase.Heating;
  static readonly Ready = OvenPhase.Ready;

  readonly targetChanged = new Signal<[value: number]>(this, 'targetChanged(int)');
  readonly phaseChanged = new Signal<[value: OvenPhase]>(this, 'phaseChanged(Oven::Phase)');
  readonly alarm = new Signal<[text: string, level: number]>(this, 'alarm(QString,int)');

  /** In degrees Celsius. */
  abstract target(): number;
  abstract setTarget(value: number): void;
  abstract phase(): OvenPhase;

  abstract start(): void | Promise<void>;
  abstract add(a: number, b: number): number | Promise<number>;

  pushTarget(value: number): void {
    this.setTarget(value);
  }
}

/** An oven that other programs can watch and control. */
export abstract class OvenSimpleSource extends OvenSource {
  /** In degrees Celsius. */
  override target(): number {
    return this.storedValue('target') as number;
  }

  override setTarget(value: number): void {
    this.storeValue('target', value);
  }

  override phase(): OvenPhase {
    return this.storedValue('phase') as OvenPhase;
  }

  protected setPhase(value: OvenPhase): void {
    this.storeValue('phase', value);
  }
}
