// Shares an oven with Qt Remote Objects: host.ts [URL]
// rep_oven.ts is made by: qtnet repc oven.rep -o rep_oven.ts
import { QRemoteObjectHost } from 'qtnet';
import { OvenSimpleSource } from './rep_oven.js';

class Oven extends OvenSimpleSource {
  start(): void {
    this.setPhase(Oven.Heating);
    setTimeout(() => {
      this.setPhase(Oven.Ready);
      this.alarm.emit(`${this.target()} degrees`, 1);
    }, 50);
  }

  add(a: number, b: number): number {
    return a + b;
  }
}

const host = new QRemoteObjectHost();
if (!host.setHostUrl(process.argv[2] ?? 'local:oven')) process.exit(1);
host.enableRemoting(new Oven());
console.log(host.hostUrl());
