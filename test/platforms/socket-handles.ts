// Windows has no list of a process's sockets, so the handles that the addon gives to this thread are noted here.
import { addon } from '../../src/engine/native/addon.js';
import { localEndpoint } from '../../src/engine/native/records.js';

const handles = new Set<number>();

for (const name of ['socket', 'accept'] as const) {
  const open = addon[name].bind(addon);
  addon[name] = (...args: [number, number]) => {
    const handle = open(...args);
    if (handle >= 0) handles.add(handle);
    return handle;
  };
}

/** One without a port is left out: libuv keeps a few such to poll with, and they may have reused a handle. */
export function socketHandles(): string[] {
  return [...handles].flatMap((handle) => {
    const local = localEndpoint(handle);
    if (!local) handles.delete(handle);
    return local?.port ? [`handle ${handle}, port ${local.port}`] : [];
  });
}
