// An echo server on Bun's own sockets. Their `write` keeps nothing back, so what it does not take waits in `socket.data`.

function send(socket, bytes) {
  const sent = socket.write(bytes);
  if (sent === bytes.length) return true;
  socket.data.unshift(bytes.subarray(Math.max(sent, 0)));
  return false;
}

const server = globalThis.Bun.listen({
  hostname: '127.0.0.1',
  port: 0,
  socket: {
    open(socket) {
      socket.setNoDelay(true);
      socket.data = [];
    },
    data(socket, bytes) {
      if (socket.data.length > 0) socket.data.push(bytes);
      else send(socket, bytes);
    },
    drain(socket) {
      while (socket.data.length > 0 && send(socket, socket.data.shift()));
    },
    error: (socket) => socket.terminate(),
  },
});
console.log(String(server.port));
