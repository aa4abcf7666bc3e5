import { Readable, Writable } from 'node:stream';
import { QBuffer, QHttpMultiPart, QHttpPart, QIODevice, QNetworkAccessManager, QNetworkRequest } from 'qtnet';
import type { Operation, QNetworkReply, RequestBody } from 'qtnet';
import { expect, test } from 'vitest';
import { passes } from '../support/events.js';
import { own } from '../support/scope.js';
import { manager, outcome, serve, serveRaw } from './servers.js';

const echo = () => serve((response, { body }) => response.end(body));

function device(text: string, mode = QIODevice.ReadOnly): QBuffer {
  const buffer = new QBuffer();
  buffer.setData(text);
  buffer.open(mode);
  return buffer;
}

function formOf(...bodies: (string | QIODevice)[]): QHttpMultiPart {
  const form = new QHttpMultiPart(QHttpMultiPart.FormDataType);
  form.setBoundary('edge');
  for (const body of bodies) {
    const part = new QHttpPart();
    if (typeof body === 'string') part.setBody(body);
    else part.setBodyDevice(body);
    form.append(part);
  }
  return form;
}

const encoded = (...bodies: string[]) => `${bodies.map((body) => `--edge\r\n\r\n${body}\r\n`).join('')}--edge--\r\n`;

test("a form is read by Node's own parser, with its names and file names", async () => {
  const { url, seen } = await echo();
  const form = new QHttpMultiPart();
  form.setContentType(QHttpMultiPart.FormDataType);
  const part = new QHttpPart();
  part.setHeader(QNetworkRequest.ContentDispositionHeader, 'form-data; name="größe"');
  part.setBody('21 °C');
  form.append(part);
  part.setRawHeader('Content-Disposition', 'form-data; name="log"; filename="日本 1.txt"');
  part.setHeader(QNetworkRequest.ContentTypeHeader, 'text/csv');
  part.setBodyDevice(device('a,b\r\n'));
  form.append(part);

  const body = await outcome(manager().post(url, form));
  const type = seen[0]?.headers['content-type'] ?? '';
  expect(type).toBe(`multipart/form-data; boundary="${form.boundary().toString()}"`);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- only for large forms on servers
  const fields = await new Response(body, { headers: { 'content-type': type } }).formData();
  const file = fields.get('log');
  if (!(file instanceof File)) expect.fail('The log is no file');
  expect([fields.get('größe'), file.name, file.type, await file.text()]).toEqual([
    '21 °C',
    '日本 1.txt',
    'text/csv',
    'a,b\r\n',
  ]);
});

test('parts come whole from any device, again after a redirect and in another request', async () => {
  const { url } = await serve((response, request) =>
    request.url === '/' ? response.writeHead(307, { location: '/b' }).end() : response.end(request.body),
  );
  const [large, text] = ['abcdefg'.repeat(100_000), device('a\r\nb\r\n', QIODevice.ReadOnly | QIODevice.Text)];
  const twice = device(large);
  const stream = QIODevice.fromDuplex({ readable: Readable.from(['x', 'y']), writable: new Writable() });
  expect(await outcome(manager().put(url, formOf(twice, '', stream, device(''), twice)))).toBe(
    encoded(large, '', 'xy', '', large),
  );
  const form = formOf(text);
  for (let count = 0; count < 2; count++)
    expect(await outcome(manager().sendCustomRequest(url, 'PATCH', form))).toBe(encoded('a\r\nb\r\n'));
  expect(text.isTextModeEnabled()).toBe(true);
});

test('a device is read no faster than the server takes it, and progress follows', async () => {
  class Zeros extends QIODevice {
    override size = () => 2 ** 33;
    protected override readData = (target: Buffer) => target.fill(0).length;
  }
  const zeros = new Zeros();
  zeros.open(QIODevice.ReadOnly);
  const reply = manager().post((await serveRaw((socket) => socket.pause())).url, formOf(zeros));
  const [sent, total] = await reply.uploadProgress.nextEmission();
  await passes(200);
  expect([sent > 0, total]).toEqual([true, 2 ** 33 + encoded('').length]);
  expect(zeros.pos()).toBeLessThan(32 << 20);
});

test('a device that is closed too early fails the request, which the server never gets whole', async () => {
  const { url, seen } = await echo();
  const file = device('abc');
  const reply = manager().post(url, formOf('first', file));
  file.close();
  expect([await outcome(reply), seen]).toEqual(['ContentReSendError: The device to upload has ended early', []]);
});

test("createRequest is given a device and the form's headers, but a Content-Type of the user's stays", async () => {
  const peeked: unknown[] = [];
  class Watcher extends QNetworkAccessManager {
    protected override createRequest(
      operation: Operation,
      request: QNetworkRequest,
      data: RequestBody | null,
    ): QNetworkReply {
      peeked.push(String((data as QIODevice).peek(100)), request.rawHeaderList());
      return super.createRequest(operation, request, data);
    }
  }
  const { url, seen } = await echo();
  const request = new QNetworkRequest(url);
  request.setHeader(QNetworkRequest.ContentTypeHeader, 'multipart/mine; boundary=edge');
  expect(await outcome(own(new Watcher()).post(request, formOf('a')))).toBe(encoded('a'));
  expect(peeked).toEqual([encoded('a'), ['Content-Type', 'MIME-Version']]);
  expect(seen[0]?.headers['content-type']).toBe('multipart/mine; boundary=edge');
});

test('a name cannot break out of its header, nor a boundary out of its quotes', () => {
  const disposition = 'form-data; filename="a\r\nContent-Type: text/html"';
  expect(() => new QHttpPart().setHeader(QNetworkRequest.ContentDispositionHeader, disposition)).toThrow(RangeError);
  for (const boundary of ['', 'a"b', 'a\r\nb']) expect(() => formOf().setBoundary(boundary)).toThrow(RangeError);
  expect(new QHttpMultiPart().boundary()).not.toEqual(new QHttpMultiPart().boundary());
  expect(() => manager().post('http://localhost/', formOf(new QBuffer()))).toThrow(/must be open/);
});
