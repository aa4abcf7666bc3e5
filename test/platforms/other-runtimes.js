// Run by Bun and by Deno, against the built package. An abort fails it like any other error.
import assert from 'node:assert/strict';
import * as qtnet from 'qtnet';
import { QDataStream, QVariant } from 'qtnet/datastream';

const { QBuffer, QHostAddress, QIODevice, QSocketNotifier, QTcpServer, QTcpSocket, QTimer, QUdpSocket } = qtnet;
const WHY = /sockets need Node\.js.*libuv/;

const runtime = ['bun', 'deno'].find((name) => name in process.versions);

const checks = {
  'this is not Node': () => assert.ok(runtime),

  'QDataStream writes the bytes that Qt does, and reads them back': () => {
    const output = new QDataStream();
    output.write('QString', 'hi');
    output.write('qint64', -2n);
    assert.equal(output.toBuffer().toString('hex'), '0000000400680069fffffffffffffffe');
    const value = { name: 'boiler', readings: [1, 2.5], on: true };
    output.write('QVariant', new QVariant(value));
    const input = new QDataStream(output.toBuffer());
    assert.deepEqual([input.read('QString'), input.read('qint64')], ['hi', -2n]);
    assert.deepEqual({ ...input.read('QVariant').toJS() }, value);
  },

  'devices, addresses and timers work': async () => {
    const buffer = new QBuffer();
    buffer.open(QIODevice.ReadWrite);
    buffer.write('line\n');
    buffer.seek(0);
    assert.equal(buffer.readLine().toString(), 'line\n');
    assert.ok(new QHostAddress('::1').isLoopback());
    await new Promise((resolve) => QTimer.singleShot(1, resolve));
  },

  'a server says why it cannot listen': () => assert.throws(() => new QTcpServer().listen('127.0.0.1', 0), WHY),
  'a client says why it cannot connect': () => assert.throws(() => new QTcpSocket().connectToHost('127.0.0.1', 0), WHY),
  'a UDP socket says why it cannot bind': () => assert.throws(() => new QUdpSocket().bind('127.0.0.1', 0), WHY),
  'a notifier says why it cannot watch': () => assert.throws(() => new QSocketNotifier(0, QSocketNotifier.Read), WHY),
};

let failed = 0;
for (const [title, check] of Object.entries(checks)) {
  try {
    await check();
  } catch (error) {
    failed++;
    console.log(`FAILED: ${title}\n`, error);
  }
}
console.log(`${runtime} ${process.versions[runtime]}: ${Object.keys(checks).length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
