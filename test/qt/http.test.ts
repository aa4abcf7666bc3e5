// Each scenario runs on live Qt 6 and on qtnet, against the same scripted server. They must agree, but for what docs/http.md lists.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { digestProxy } from '../http/digest.js';
import { serve, type Seen } from '../http/servers.js';
import { start } from '../support/processes.js';
import { certificates } from '../tls/certificates.js';
import { buildQtProgram } from './build.js';
import { runPlan, type ClientView, type Plan } from './http/client.js';
import { RESPONSES } from './http/responses.js';
import type { Answer, Scenario, View } from './http/scenario.js';
import { SESSIONS } from './http/sessions.js';

const manual = readFileSync(new URL('../../docs/http.md', import.meta.url), 'utf8');
const differences = manual.slice(manual.indexOf('## Differences from Qt')).replace(/\s+/g, ' ');

let program: string;
beforeAll(async () => {
  program = await buildQtProgram('http', 6, [new URL('http/main.cpp', import.meta.url)]);
}, 300_000);

async function runOnQt(plan: Plan): Promise<ClientView> {
  return JSON.parse(await start(program, [JSON.stringify(plan)]).line()) as ClientView;
}

/** Of a login only the scheme is shown, since Digest's answers are random. */
function describeRequest({ method, url, headers, body }: Seen): string {
  const login = headers.authorization?.split(' ')[0];
  const type = [headers['content-type'], headers['content-length'], headers['mime-version']];
  return [method, url, login, headers.cookie, ...type, body].filter(Boolean).join(' ');
}

async function play(scenario: Scenario, run: (plan: Plan) => Promise<ClientView>): Promise<Partial<View>> {
  const { steps = ['/'], answer, passwords, tls, hasDigestProxy, unsteady = [] } = scenario;
  const withPort = (text: string): string => text.replace('{port}', String(server.port));
  const answers: Answer[] = [];
  const server = await serve(({ req: { socket } }, request) => {
    const given = typeof answer === 'function' ? answer(request, server.seen.length - 1) : answer;
    answers.push(given);
    if (typeof given === 'string') socket.write(withPort(given), 'latin1');
    else socket.end(given.closing, 'latin1');
  }, tls && certificates()[tls]);
  const view = await run({
    steps: steps
      .map((step) => (typeof step === 'string' ? { url: step } : step))
      .map((step) => ({ ...step, url: new URL(withPort(step.url), server.url).href })),
    passwords,
    authority: tls && certificates().ca.cert,
    proxyPort: hasDigestProxy ? (await digestProxy()).port : 0,
  });
  const requests = server.seen.map(describeRequest);
  // Around a redirect or a close, Qt 6.4 now and then sends a request twice, on a new connection.
  const mayRepeat = answers.some((one) => typeof one !== 'string' || one.includes('\r\nLocation: '));
  const whole: Partial<View> = mayRepeat
    ? { ...view, requests: [...new Set(requests)] }
    : { ...view, requests, connections: server.sockets.length };
  return Object.fromEntries(Object.entries(whole).filter(([key]) => !unsteady.includes(key as keyof View)));
}

test.each(Object.entries({ ...RESPONSES, ...SESSIONS }))('%s', async (_name, scenario) => {
  const [qt, ours] = await Promise.all([play(scenario, runOnQt), play(scenario, runPlan)]);
  const { differs } = scenario;
  expect(ours).toEqual({ ...qt, ...differs?.ours });
  if (!differs) return;
  expect(ours).not.toEqual(qt);
  expect(differences).toContain(differs.listedAs);
});
