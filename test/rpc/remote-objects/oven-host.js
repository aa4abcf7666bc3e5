// oven-host.js URL TARGET
import { QObject, QRemoteObjectHost, signal } from 'qtnet';

const [url, target] = process.argv.slice(2);
const oven = new QObject();
Object.assign(oven, {
  target: () => Number(target),
  targetChanged: signal(oven, 'targetChanged(int)'),
  hang: () => new Promise(() => undefined),
});
const host = new QRemoteObjectHost(url);
host.enableRemoting(oven, '', {
  className: 'Oven',
  properties: [{ name: 'target', type: 'int', modifier: 'READONLY' }],
  methods: [{ name: 'hang', returnType: 'int' }],
});
console.log(host.hostUrl());
