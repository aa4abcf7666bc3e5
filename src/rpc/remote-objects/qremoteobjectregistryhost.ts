import { QObject } from '../../core/qobject.js';
import { urlText } from './address.js';
import { RegistryServant } from './host/registry-servant.js';
import { kHostSide, QRemoteObjectHost } from './qremoteobjecthost.js';
import { kUseRegistry } from './qremoteobjectnode.js';
import { REGISTRY_NAME } from './types/qt-interfaces.js';

/** A host that also keeps the registry: the list through which nodes find the objects of all hosts. */
export class QRemoteObjectRegistryHost extends QRemoteObjectHost {
  constructor(parent?: QObject | null);
  /** Listens on `registryUrl`. If that fails, `lastError()` says so. */
  constructor(registryUrl: string | URL, parent?: QObject | null);
  constructor(first: string | URL | QObject | null = null, parent: QObject | null = null) {
    const hasUrl = first !== null && !(first instanceof QObject);
    super(hasUrl ? parent : first);
    if (hasUrl) this.setRegistryUrl(first);
  }

  /** Starts to listen on `url`, and to keep the registry there. False, with `errorOccurred`, if that fails. */
  override setRegistryUrl(url: string | URL): boolean {
    return this[kUseRegistry](urlText(url), () => {
      if (!this.setHostUrl(url)) return false;
      this[kHostSide].share(REGISTRY_NAME, new RegistryServant());
      return true;
    });
  }

  /** The URL that it listens on, with the port that it has got. Empty if there is none. */
  override registryUrl(): string {
    return this.registry() ? this.hostUrl() : '';
  }
}
