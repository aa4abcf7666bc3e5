// The tests that do not hold on some system, each with its reason.
//
// An entry covers the tests of `file` whose titles contain `title`, or all of them if it has none. They are not run,
// unless it says `mustFail`: then one that passes fails `npm run test:windows`. A trace that is listed has to say so.
// The `cause` is Wine, Windows (under Wine too), or Linux for a test that needs what no other system has.

export const differences = [
  {
    file: 'test/tls/openssl.test.ts',
    cause: 'Wine',
    reason: 'the prefix has no openssl command.',
  },
  {
    file: 'test/engine/native/addon-sockets.test.ts',
    title: 'an unreachable port is an error on a connected',
    cause: 'Wine',
    reason: 'it does not pass ICMP errors on to a datagram socket.',
  },
  {
    file: 'test/engine/native/addon-lifetimes.test.ts',
    title: 'POSIX',
    cause: 'Windows',
    reason: "a socket is not a file descriptor: Node's fs cannot close one, and Node tells none of its own.",
  },
  {
    file: 'test/network/qudpsocket.test.ts',
    title: 'after a port unreachable',
    cause: 'Wine',
    reason: 'it does not pass ICMP errors on to a datagram socket.',
  },
  {
    file: 'test/network/qsocketnotifier.test.ts',
    title: 'Exception fires for urgent data',
    cause: 'Wine',
    reason: 'the sender is a Python program, and the prefix has no Python.',
  },
  {
    file: 'test/network/qsocketnotifier.test.ts',
    title: 'it watches a pipe',
    cause: 'Windows',
    reason: 'nothing but a socket can be watched.',
  },
  {
    file: 'test/network/qsocketnotifier.test.ts',
    title: 'it watches a Unix socket',
    cause: 'Windows',
    reason: 'nothing but a socket can be watched.',
  },
  {
    file: 'test/network/qsocketnotifier.test.ts',
    title: 'it watches a terminal',
    cause: 'Windows',
    reason: 'nothing but a socket can be watched.',
  },
  {
    file: 'test/network/qsocketnotifier.test.ts',
    title: 'a regular file or a closed descriptor',
    cause: 'Windows',
    reason: 'nothing but a socket can be watched.',
  },
  {
    file: 'test/network/qsocketnotifier.test.ts',
    title: 'a descriptor that is closed under it',
    cause: 'Windows',
    reason: "Node's fs cannot close a socket.",
  },
  {
    file: 'test/examples/sockets.test.ts',
    title: 'reuse-port.js',
    cause: 'Linux',
    reason: 'only Linux spreads clients among listeners with SO_REUSEPORT.',
  },
  {
    file: 'test/examples/sockets.test.ts',
    title: 'discovery.ts',
    cause: 'Linux',
    reason: "only Linux's loopback takes broadcasts.",
  },
  {
    file: 'test/network/local/connections.test.ts',
    title: 'a name that is taken',
    cause: 'Wine',
    reason: 'it ignores FILE_FLAG_FIRST_PIPE_INSTANCE.',
  },
  {
    file: 'test/rpc/remote-objects/nodes.test.ts',
    title: 'the name of a running host',
    cause: 'Wine',
    reason: 'it ignores FILE_FLAG_FIRST_PIPE_INSTANCE.',
  },
  {
    file: 'test/network/local/unix.test.ts',
    cause: 'Linux',
    reason: 'it tests socket files, FIFOs and the abstract namespace.',
  },
  {
    file: 'test/rpc/qxt/faults.test.ts',
    title: 'when descriptors have run out',
    cause: 'Windows',
    reason: 'there is no limit on descriptors to lower.',
  },
  {
    file: 'test/network/socket/options.test.ts',
    title: 'TypeOfServiceOption on ::1',
    cause: 'Wine',
    reason: 'it lacks IPV6_TCLASS.',
  },
  {
    file: 'test/network/socket/options.test.ts',
    title: 'PathMtuSocketOption',
    cause: 'Wine',
    reason: 'it lacks IP_MTU.',
  },
  {
    file: 'test/network/socket/options.test.ts',
    title: 'options that are set before connecting',
    cause: 'Wine',
    reason: 'it lacks TCP_KEEPIDLE.',
  },
  {
    file: 'test/network/socket/options.test.ts',
    title: 'SO_REUSEPORT',
    cause: 'Windows',
    reason: 'there is no SO_REUSEPORT.',
  },
];

/** By default under Wine, where every cause applies. */
export function findDifference(file, title, causes = ['Linux', 'Windows', 'Wine']) {
  return differences.find(
    (entry) => entry.file === file && title.includes(entry.title ?? '') && causes.includes(entry.cause),
  );
}
