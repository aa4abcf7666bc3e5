// Uses the oven of host.ts, or of a Qt program that was built from the same oven.rep: replica.ts [URL]
import { QRemoteObjectNode } from 'qtnet';
import { OvenReplica } from './rep_oven.js';

const node = new QRemoteObjectNode();
node.connectToNode(process.argv[2] ?? 'local:oven');
const oven = node.acquire(OvenReplica);
if (!(await oven.waitForSourceAsync())) throw new Error('There is no oven');

oven.targetChanged.connect((target) => console.log(`target: ${target}`));
oven.phaseChanged.connect((phase) => console.log(phase === OvenReplica.Ready ? 'ready' : 'heating'));
console.log(`40 + 2 = ${await oven.add(40, 2)}`);

oven.pushTarget(180);
oven.start();
const [text] = await oven.alarm.nextEmission();
console.log(`alarm: ${text}`);
node.destroy();
