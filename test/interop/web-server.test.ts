import { expect, test } from 'vitest';
import { manager, outcome } from '../http/servers.js';
import { lighttpd, logIn, squid } from './daemons.js';

test.each(['MD5', 'SHA-256'] as const)(
  "lighttpd's Digest with %s takes one prompt for many requests",
  async (algorithm) => {
    const url = await lighttpd('hello', algorithm);
    const client = manager();
    expect(await outcome(client.get(url))).toMatch(/^AuthenticationRequiredError/);
    let prompts = 0;
    client.authenticationRequired.connect(() => prompts++);
    client.authenticationRequired.connect(logIn);
    const bodies = await Promise.all(Array.from({ length: 20 }, (_, index) => outcome(client.get(`${url}?${index}`))));
    expect([new Set(bodies), await outcome(client.get(url)), prompts]).toEqual([new Set(['hello']), 'hello', 1]);
  },
);

test('lighttpd behind squid gets its Digest answer, and squid its own', async () => {
  const url = await lighttpd('hello', 'MD5');
  const client = manager();
  client.setProxy(await squid());
  let prompts = 0;
  for (const slot of [logIn, () => prompts++]) {
    client.authenticationRequired.connect(slot);
    client.proxyAuthenticationRequired.connect(slot);
  }
  const bodies = await Promise.all(Array.from({ length: 20 }, () => outcome(client.get(url))));
  expect([new Set(bodies), prompts]).toEqual([new Set(['hello']), 2]);
});
