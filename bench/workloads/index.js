// What is measured. A workload has:
//
//   id, title, unit   Its name on the command line, and its words in a table.
//   topic             The table of docs/performance.md that it stands in, between <!-- topic --> and <!-- /topic -->.
//   lessIsBetter      True for a cost.
//   timeFactor        How many times longer than usual it is measured, if its operations are few or come in slow waves.
//   warmUp            Seconds of warming up, if its operations are too few for one to get the code compiled.
//   peers             The programs that are compared. The first is qtnet.
//   targets           The ratios that we aim for: { 'one of ours': { 'another peer': ratio } }.
//
// A peer has a `name` and `measure({ warmUp, seconds })`, which gives `value`, and where they apply `cpu`, `p50` and `p99`
// in microseconds. A peer that is qtnet under other conditions also has the `column` that its ratios stand in.
// Peers whose names begin with "Qt 6" are left out where Qt is not installed.
import { echoWorkloads } from './echo.js';
import { otherWorkloads } from './others.js';
import { remoteObjectWorkloads } from './remote-objects.js';
import { rpcWorkloads } from './rpc.js';

export const workloads = [...echoWorkloads, ...rpcWorkloads, ...remoteObjectWorkloads, ...otherWorkloads];
