import net from 'node:net';
import { announce } from './control.js';
import { path, pem, style } from './echo-options.js';

const styles = {
  event: (socket) => socket.on('data', (data) => socket.write(data)),
  pipe: (socket) => socket.pipe(socket),
  async await(socket) {
    try {
      for await (const chunk of socket) socket.write(chunk);
    } catch {
      // The load ends with a reset.
    }
  },
};

function echo(socket) {
  styles[style](socket);
  socket.on('error', () => socket.destroy());
}

const server = pem
  ? process.getBuiltinModule('node:tls').createServer({ noDelay: true, cert: pem, key: pem }, echo)
  : net.createServer({ noDelay: true }, echo);
const address = path ? { path } : { port: 0, host: '127.0.0.1' };
server.listen({ ...address, backlog: 4096 }, () => announce(path ?? server.address().port));
