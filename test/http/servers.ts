import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { QNetworkAccessManager, QNetworkReply } from 'qtnet';
import { defer, own } from '../support/scope.js';

export interface Seen {
  method: string;
  url: string;
  headers: http.IncomingHttpHeaders;
  body: string;
}

export async function listen(server: net.Server, scheme: string) {
  const sockets: net.Socket[] = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => socket.destroy())));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => {
    for (const socket of sockets) socket.destroy();
    return once(server.close(), 'close');
  });
  const { port } = server.address() as net.AddressInfo;
  return { url: `${scheme}://127.0.0.1:${port}/`, port, sockets, server };
}

/** A web server on loopback that notes each request. With `tls` it speaks HTTPS. */
export async function serve(
  answer: (response: http.ServerResponse, request: Seen) => unknown,
  tls?: https.ServerOptions,
) {
  const seen: Seen[] = [];
  const handle: http.RequestListener = (request, response) => {
    const { method = '', url = '', headers } = request;
    const note = (body: Buffer) => {
      const entry = { method, url, headers, body: body.toString() };
      seen.push(entry);
      answer(response, entry);
    };
    buffer(request).then(note, () => response.destroy());
  };
  return {
    ...(await listen(tls ? https.createServer(tls, handle) : http.createServer(handle), tls ? 'https' : 'http')),
    seen,
  };
}

/** A server that answers with bytes of the test's choosing. */
export function serveRaw(answer: (socket: net.Socket) => unknown) {
  return listen(
    net.createServer((socket) => socket.on('data', () => answer(socket))),
    'http',
  );
}

export function manager(): QNetworkAccessManager {
  return own(new QNetworkAccessManager());
}

/** The body of a reply that succeeds, else its error. */
export async function outcome(reply: QNetworkReply): Promise<string> {
  await reply.waitForFinishedAsync();
  if (reply.error() === QNetworkReply.NoError) return reply.readAll().toString();
  return `${QNetworkReply.NetworkError[reply.error()]}: ${reply.errorString()}`;
}

/** Logs a reply's signals. Of the progress of a download only the last is kept, since the rest depends on the clock. */
export function logReply(reply: QNetworkReply): string[] {
  const log: string[] = [];
  const names = [
    'requestSent',
    'metaDataChanged',
    'readyRead',
    'aboutToClose',
    'readChannelFinished',
    'finished',
  ] as const;
  for (const name of names) reply[name].connect(() => log.push(name));
  reply.redirected.connect(() => log.push('redirected'));
  reply.errorOccurred.connect(() => log.push('errorOccurred'));
  reply.uploadProgress.connect((sent, total) => log.push(`up ${sent}/${total}`));
  reply.downloadProgress.connect((got, total) => reply.isFinished() && log.push(`down ${got}/${total}`));
  reply.manager().finished.connect(() => log.push('manager finished'));
  return log;
}

export const ENDING = ['readChannelFinished', 'manager finished', 'finished'];
