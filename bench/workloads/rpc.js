// RPC libraries, each under a load that is written with its own client.
import { measureLoad, NO_RING, startServer } from '../measure.js';
import { LOAD_CORE, Program, script } from '../programs.js';

const qtnet = { name: 'qtnet', library: 'qtnet' };
const birpc = { name: 'birpc', library: 'birpc' };
const socketIo = { name: 'socket.io', library: 'socketio' };

function peers(mode, clients, inFlight, libraries) {
  return libraries.map(({ library, wrap = (command) => command, ...peer }) => ({
    ...peer,
    async measure({ warmUp, seconds }) {
      const { server, port } = await startServer(wrap(script('rpc.js', library, 'serve')));
      const load = wrap(script('rpc.js', library, mode, port, clients, inFlight, warmUp, seconds));
      return measureLoad(new Program(LOAD_CORE, load), server);
    },
  }));
}

function broadcast(inFlight) {
  return {
    id: `broadcast-${inFlight}`,
    topic: 'rpc',
    title: `RPC broadcast, 1,000 clients, ${inFlight} in flight`,
    unit: 'deliveries/s',
    peers: peers('broadcast', 1000, inFlight, [qtnet, socketIo]),
    targets: { qtnet: { 'socket.io': 3 } },
  };
}

export const rpcWorkloads = [
  {
    id: 'rpc',
    topic: 'rpc',
    title: 'RPC echo, 64 in flight',
    unit: 'round trips/s',
    peers: peers('echo', 1, 64, [qtnet, { ...qtnet, ...NO_RING }, birpc, socketIo]),
    targets: { qtnet: { birpc: 3 } },
  },
  {
    id: 'request',
    topic: 'rpc',
    title: 'RPC request(), 64 in flight',
    unit: 'round trips/s',
    peers: peers('request', 1, 64, [qtnet, { ...qtnet, ...NO_RING }, birpc]),
    targets: { qtnet: { birpc: 3 } },
  },
  broadcast(1),
  broadcast(16),
];
