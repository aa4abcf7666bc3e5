// echo-net.js [PEM_FILE]: with a file, it speaks TLS.
import { readFileSync } from 'node:fs';
import net from 'node:net';
import { announce } from './control.js';

function echo(socket) {
  socket.on('data', (data) => socket.write(data));
  socket.on('error', () => socket.destroy());
}

const pem = process.argv[2] && readFileSync(process.argv[2]);
const server = pem
  ? process.getBuiltinModule('node:tls').createServer({ noDelay: true, cert: pem, key: pem }, echo)
  : net.createServer({ noDelay: true }, echo);
server.listen({ port: 0, host: '127.0.0.1', backlog: 4096 }, () => announce(server.address().port));
