// Makes one call that blocks for ever, after saying so.
import { parentPort, workerData } from 'node:worker_threads';
import { QSocketDevice } from 'qtnet';

const { call, port } = workerData;
const device = new QSocketDevice(call === 'receive' ? QSocketDevice.Datagram : QSocketDevice.Stream);
device.bind('127.0.0.1', 0);
if (call === 'accept') device.listen();
else if (call !== 'connect' && call !== 'receive') device.connect('127.0.0.1', port);
const bytes = Buffer.alloc(64 << 20);
parentPort.postMessage('blocking');
({
  accept: () => device.accept(),
  connect: () => device.connect('127.0.0.1', port),
  read: () => device.readBlock(bytes),
  receive: () => device.readBlock(bytes),
  write: () => device.writeBlock(bytes),
  wait: () => device.waitForMore(-1),
})[call]();
parentPort.postMessage('returned');
