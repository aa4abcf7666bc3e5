// birpc with JSON lines over node:net. The lines of a tick are joined into one write, which is faster than corking.
// `echo` and `echoed` are events, which wait for no result.
import { once } from 'node:events';
import net from 'node:net';
import { createBirpc } from 'birpc';

function attach(socket, functions, eventNames) {
  let unsent = '';
  function flush() {
    socket.write(unsent);
    unsent = '';
  }
  return createBirpc(functions, {
    eventNames,
    serialize: JSON.stringify,
    deserialize: JSON.parse,
    post(line) {
      if (unsent === '') process.nextTick(flush);
      unsent += `${line}\n`;
    },
    on(receive) {
      let rest = '';
      socket.setEncoding('utf8').on('data', (text) => {
        const lines = (rest + text).split('\n');
        rest = lines.pop();
        for (const line of lines) receive(line);
      });
    },
  });
}

export async function serve() {
  const server = net.createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => socket.destroy());
    const client = attach(socket, { echo: (text, number) => void client.echoed(text, number), ask: (text) => text }, [
      'echoed',
    ]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

export async function connect(port, { echoed }) {
  const socket = net.connect({ port, host: '127.0.0.1', noDelay: true });
  await once(socket, 'connect');
  const server = attach(socket, { echoed }, ['echo']);
  return { echo: server.echo, request: server.ask };
}
