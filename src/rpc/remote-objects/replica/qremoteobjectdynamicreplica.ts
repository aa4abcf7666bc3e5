import { checkString } from '../../../core/checks.js';
import { qWarning } from '../../../core/messages.js';
import type { Signal } from '../../../core/signal.js';
import { quoted } from '../../errors.js';
import type { RemoteMetaObject } from '../interface-types.js';
import { kKnownMirror, QRemoteObjectReplica } from './qremoteobjectreplica.js';

/** A replica that needs no `.rep` file: it learns its properties, signals and methods from its source. */
export class QRemoteObjectDynamicReplica extends QRemoteObjectReplica {
  /** A copy of a property's last value, or the replica of a child object or a model. Null if there is no such property. */
  override property(name: string): unknown {
    return this.#has(name) ? this.remoteProperty(name) : super.property(name);
  }

  /**
   * Asks the source to change a property, and gives whether that was sent. The replica has the new value once the
   * source has answered. Throws TypeError or RangeError for a value of the wrong type.
   */
  override setProperty(name: string, value: unknown): boolean {
    if (this.#has(name)) return this.setRemoteProperty(name, value);
    const reason = this.isInitialized() ? 'The source has no such property' : 'The source is not known yet';
    if (name !== 'objectName')
      qWarning('QRemoteObjectDynamicReplica', `${quoted(name)} is only set locally. ${reason}`);
    return super.setProperty(name, value);
  }

  /**
   * A signal of the source, by its name, or by its signature where the name is overloaded. It may be asked for before
   * the source is known. Afterwards an unknown one throws TypeError.
   */
  signal<Args extends unknown[] = unknown[]>(nameOrSignature: string): Signal<Args> {
    checkString('name', nameOrSignature);
    return this.remoteSignal(nameOrSignature);
  }

  /**
   * Calls a method of the source, by its name or its signature. One with a result gives a promise, which rejects at
   * the node's `requestTimeout()` or when the source is lost. Throws TypeError for an unknown method.
   */
  invoke(nameOrSignature: string, ...args: unknown[]): Promise<unknown> | undefined {
    checkString('name', nameOrSignature);
    return this.invokeRemote(nameOrSignature, args);
  }

  /** What the source offers, as plain data. Its lists are empty until the replica is initialized. */
  metaObject(): RemoteMetaObject {
    const { remoteClass, signature } = this[kKnownMirror]();
    const nothing = { className: '', properties: [], signals: [], methods: [], enums: [], pods: [] };
    return { ...structuredClone(remoteClass?.definition ?? nothing), signature };
  }

  #has(name: string): boolean {
    checkString('name', name);
    return this[kKnownMirror]().remoteClass?.findProperty(name) !== undefined;
  }
}
