// The steps that the workloads share.
import { Program, SERVER_CORE, withEnvironment } from './programs.js';

/** `port` is the first line that the server prints: a port, or the path of a local socket. */
export async function startServer(command) {
  const server = new Program(SERVER_CORE, command);
  return { server, port: await server.line() };
}

/** Follows a load through its "start", "end" and result. Gives its operations a second, and the server's CPU time for each. */
export async function measureLoad(load, server) {
  await load.line();
  const cpuBefore = server?.cpuTime();
  await load.line();
  const cpu = server?.cpuTime() - cpuBefore;
  const { count, seconds, p50, p99 } = JSON.parse(await load.line());
  return { value: count / seconds, cpu: cpu / count, p50, p99 };
}

/** Has a workload compared by the server's CPU time for each operation, for when the load may not keep the server busy. */
export function byCpu(workload) {
  const peers = workload.peers.map((peer) => ({
    ...peer,
    async measure(times) {
      const sample = await peer.measure(times);
      return { ...sample, rate: sample.value, value: sample.cpu };
    },
  }));
  return { ...workload, unit: 'CPU µs each', lessIsBetter: true, peers };
}

/** qtnet as it runs where io_uring is forbidden. */
export const NO_RING = {
  name: 'qtnet, no io_uring',
  column: 'No io_uring',
  wrap: (command) => withEnvironment({ QTNET_IO_URING: '0' }, command),
};

/** qtnet as it runs where Linux's AIO is forbidden too, or is too old. */
export const NO_BATCH = {
  name: 'qtnet, no batching',
  column: 'No batching',
  wrap: (command) => withEnvironment({ QTNET_IO_URING: '0', QTNET_AIO: '0' }, command),
};

/** qtnet as it runs on other systems than Linux, which have no epoll and no way to batch calls. */
export const OTHER_POLLER = {
  name: 'qtnet, other poller',
  column: 'Other poller',
  wrap: (command) => withEnvironment({ QTNET_POLLER: 'uv' }, NO_BATCH.wrap(command)),
};
