// socket.io over WebSocket alone, which sets TCP_NODELAY itself.
import { once } from 'node:events';
import http from 'node:http';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';

const transports = ['websocket'];

export async function serve() {
  const httpServer = http.createServer();
  const server = new Server(httpServer, { transports, serveClient: false }).on('connection', (socket) => {
    socket.on('echo', (text, number) => socket.emit('echoed', text, number));
    socket.on('shout', (text, number) => server.emit('news', text, number));
  });
  await once(httpServer.listen(0, '127.0.0.1'), 'listening');
  return httpServer.address().port;
}

export async function connect(port, { echoed, news }) {
  const socket = io(`ws://127.0.0.1:${port}`, { transports, forceNew: true }).on('echoed', echoed).on('news', news);
  await new Promise((resolve) => socket.once('connect', resolve));
  return {
    echo: (text, number) => socket.emit('echo', text, number),
    shout: (text, number) => socket.emit('shout', text, number),
  };
}
