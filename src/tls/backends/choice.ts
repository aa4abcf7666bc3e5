// Which back end this thread's handshakes use.
import { once } from '../../core/once.js';
import { qWarning } from '../../core/messages.js';
import type { Backend } from './backend.js';
import { NodeBackend } from './node-backend.js';
import { OpenSslBackend } from './openssl-backend.js';
import { loadOpenSsl } from './openssl-calls.js';

let active: Backend | undefined;

/** The best one first. */
export const availableBackends = once((): readonly Backend[] => {
  const library = loadOpenSsl();
  return [...(library ? [new OpenSslBackend(library)] : []), new NodeBackend()];
});

/** False, with a warning, if there is none of that name. */
export function chooseBackend(caller: string, name: string): boolean {
  const chosen = availableBackends().find((backend) => backend.name === name);
  const names = availableBackends().map((backend) => backend.name);
  if (chosen) active = chosen;
  else qWarning(caller, `There is no such TLS back end. This program has: ${names.join(', ')}`);
  return chosen !== undefined;
}

export function activeBackend(): Backend {
  if (!active && process.env.QTNET_TLS_BACKEND) chooseBackend('QTNET_TLS_BACKEND', process.env.QTNET_TLS_BACKEND);
  return (active ??= availableBackends()[0] as Backend);
}
