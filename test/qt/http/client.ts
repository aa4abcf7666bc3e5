// Makes the requests of a plan with qtnet, as main.cpp does with Qt.
import {
  QBuffer,
  QHttpMultiPart,
  QHttpPart,
  QIODevice,
  QNetworkProxy,
  QNetworkReply,
  QNetworkRequest,
  QSslCertificate,
  type QAuthenticator,
  type QNetworkAccessManager,
  type RedirectPolicy,
} from 'qtnet';
import { manager } from '../../http/servers.js';

/** One request, or as many at once as `copies` says. The next step begins when they have finished. */
export interface Step {
  url: string;
  method?: string;
  headers?: Record<string, string>;
  body?: string;
  /** Posted as a form. */
  parts?: { disposition: string; body: string; isDevice?: boolean }[];
  copies?: number;
  policy?: RedirectPolicy;
  threshold?: number;
  timeout?: number;
  peerVerifyName?: string;
  ignoresSslErrors?: boolean;
  abortsWhenEncrypted?: boolean;
}

export interface Plan {
  steps: Step[];
  /** What ann answers to the prompts for a login, in turn. */
  passwords?: string[];
  /** The one certificate to trust, as PEM. */
  authority?: string;
  proxyPort?: number;
}

export interface ClientView {
  /** The error, the status, the last path, the header X-A, and the body or its size. */
  replies: string[];
  signals: string[];
  /** Their realms. */
  prompts: string[];
  /** The jar at the end. */
  cookies: string[];
}

function makeForm(parts: NonNullable<Step['parts']>): QHttpMultiPart {
  const form = new QHttpMultiPart(QHttpMultiPart.FormDataType);
  form.setBoundary('edge');
  for (const { disposition, body, isDevice } of parts) {
    const part = new QHttpPart();
    part.setHeader(QNetworkRequest.ContentDispositionHeader, disposition);
    if (isDevice) {
      const device = new QBuffer();
      device.setData(body);
      device.open(QIODevice.ReadOnly);
      part.setBodyDevice(device);
    } else {
      part.setBody(body);
    }
    form.append(part);
  }
  return form;
}

function makeRequest(step: Step, { authority }: Plan): QNetworkRequest {
  const request = new QNetworkRequest(step.url);
  for (const [name, value] of Object.entries(step.headers ?? {})) request.setRawHeader(name, value);
  request.setAttribute(QNetworkRequest.RedirectPolicyAttribute, step.policy ?? null);
  if (step.threshold !== undefined) request.setDecompressedSafetyCheckThreshold(step.threshold);
  request.setTransferTimeout(step.timeout ?? 0);
  request.setPeerVerifyName(step.peerVerifyName ?? '');
  if (authority) {
    const configuration = request.sslConfiguration();
    configuration.setCaCertificates(QSslCertificate.fromData(authority));
    request.setSslConfiguration(configuration);
  }
  return request;
}

function send(client: QNetworkAccessManager, step: Step, plan: Plan): QNetworkReply {
  const request = makeRequest(step, plan);
  const { method = 'GET', body = null, parts } = step;
  return parts ? client.post(request, makeForm(parts)) : client.sendCustomRequest(request, method, body);
}

function logSignals(reply: QNetworkReply, step: Step, log: string[]): void {
  for (const name of ['redirected', 'errorOccurred', 'finished', 'sslErrors'] as const)
    reply[name].connect(() => log.push(name));
  if (step.ignoresSslErrors) reply.sslErrors.connect(() => reply.ignoreSslErrors());
  reply.encrypted.connect(() => {
    const certificate = reply.sslConfiguration().peerCertificate();
    log.push(`encrypted ${certificate.subjectInfo(QSslCertificate.CommonName).join('')}`);
    if (step.abortsWhenEncrypted) reply.abort();
  });
}

function summarize(reply: QNetworkReply): string {
  const body = reply.isOpen() ? reply.readAll() : '';
  const status = reply.attribute(QNetworkRequest.HttpStatusCodeAttribute) ?? 0;
  const error = QNetworkReply.NetworkError[reply.error()];
  return [error, status, reply.url().pathname, reply.rawHeader('X-A'), body.length > 100 ? body.length : body].join(
    '|',
  );
}

export async function runPlan(plan: Plan): Promise<ClientView> {
  const view: ClientView = { replies: [], signals: [], prompts: [], cookies: [] };
  const client = manager();
  if (plan.proxyPort) client.setProxy(new QNetworkProxy(QNetworkProxy.HttpProxy, '127.0.0.1', plan.proxyPort));
  const logIn = (_asker: unknown, authenticator: QAuthenticator) => {
    const password = plan.passwords?.[view.prompts.length];
    view.prompts.push(authenticator.realm());
    if (password === undefined) return;
    authenticator.setUser('ann');
    authenticator.setPassword(password);
  };
  client.authenticationRequired.connect(logIn);
  client.proxyAuthenticationRequired.connect(logIn);
  client.encrypted.connect(() => view.signals.push('manager encrypted'));

  for (const step of plan.steps) {
    const replies = Array.from({ length: step.copies ?? 1 }, () => send(client, step, plan));
    if (replies.length === 1) for (const reply of replies) logSignals(reply, step, view.signals);
    await Promise.all(replies.map((reply) => reply.waitForFinishedAsync()));
    view.replies.push(...replies.map(summarize));
  }
  const cookies = client.cookieJar().allCookies();
  return { ...view, cookies: cookies.map((cookie) => cookie.toRawForm().toString()) };
}
