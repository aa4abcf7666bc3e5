// Blocking clients, as steps that both we and test/qt/tls/main.cpp can take, against fixtures/peer.js.
import { QSsl, type QSslConfiguration, type QSslSocket } from 'qtnet';
import { startNode } from '../support/processes.js';
import { certificates } from './certificates.js';
import { logSslSignals, sslClient } from './sockets.js';

export async function startPeers(): Promise<Record<string, number>> {
  const { certPath, keyPath } = certificates().server;
  return JSON.parse(await startNode('test/tls/fixtures/peer.js', [certPath, keyPath]).line()) as Record<string, number>;
}

/** The server, and the steps. Each is a word and maybe an argument. */
export const SCENARIOS: Record<string, [server: string, steps: string]> = {
  'each wait in turn': [
    'echo',
    'connect, waitForConnected, waitForEncrypted, write hi, waitForBytesWritten, waitForReadyRead, read, disconnect, waitForDisconnected',
  ],
  'a wait for a reply sees all through': ['echo', 'connect, write hi, waitForReadyRead, read'],
  'a wait for the write sees the handshake through': [
    'older',
    'connect, waitForConnected, write hi, waitForBytesWritten',
  ],
  'a flush sends at once': ['older', 'connect, waitForEncrypted, write hi, flush, waitForReadyRead, read'],
  'the peer closes': ['older', 'connect, write quit, waitForDisconnected'],
  'the peer closes during a wait for bytes': ['older', 'connect, write quit, waitForReadyRead'],
  'tickets are no bytes to read': [
    'echo',
    'connect, waitForEncrypted, waitForReadyRead 50, write hi, waitForReadyRead',
  ],
  'a silent server': ['silent', 'connect, waitForEncrypted 50'],
  'a server without TLS': ['plain', 'connect, waitForEncrypted'],
  'a server that hangs up': ['hangsUp', 'connect, waitForReadyRead'],
  'a wrong name': ['echo', 'name other.test, connect, waitForEncrypted'],
  'a wrong name that is waived': ['echo', 'name other.test, waive, connect, write hi, waitForReadyRead'],
  'versions that do not meet': ['older', 'newest, connect, waitForEncrypted'],
  'a plain socket': ['silent', 'waitForEncrypted, connectPlain, waitForConnected, waitForEncrypted'],
  STARTTLS: [
    'startTls',
    'connectPlain, waitForConnected, write STARTTLS, waitForReadyRead, read, start, waitForEncrypted, write hi, waitForReadyRead, read',
  ],
  'a chosen cipher': ['older', 'ciphers ECDHE-ECDSA-CHACHA20-POLY1305, connect, waitForEncrypted, facts'],
  'a cipher of TLS 1.3 and ALPN': ['echo', 'ciphers TLS_AES_128_GCM_SHA256, offer b, connect, waitForEncrypted, facts'],
  'a pre-shared key': ['psk', 'ciphers PSK-AES128-GCM-SHA256, psk me, waive, connect, waitForEncrypted, facts'],
  resumption: [
    'echo',
    'connect, write resumed?, waitForReadyRead, read, anew, connect, write resumed?, waitForReadyRead, read, facts',
  ],
};

/** Gives the signals, and the results of the steps that have one. */
export function play(port: number, steps: string): string[] {
  const logs: string[][] = [];
  const note = (line: string) => logs.at(-1)?.push(line);
  const open = (): QSslSocket => {
    const opened = sslClient();
    logs.push(logSslSignals(opened));
    opened.alertSent.connect((level, type) => note(`alertSent(${level},${type})`));
    opened.alertReceived.connect((level, type) => note(`alertReceived(${level},${type})`));
    return opened;
  };
  let socket = open();
  const configure = (change: (settings: QSslConfiguration) => void) => {
    const settings = socket.sslConfiguration();
    change(settings);
    socket.setSslConfiguration(settings);
  };
  const actions: Record<string, (argument: string) => void> = {
    connect: () => socket.connectToHostEncrypted('127.0.0.1', port),
    connectPlain: () => socket.connectToHost('127.0.0.1', port),
    start: () => socket.startClientEncryption(),
    disconnect: () => socket.disconnectFromHost(),
    write: (text) => socket.write(text),
    flush: () => socket.flush(),
    read: () => note(`read: ${socket.readAll().toString()}`),
    name: (name) => socket.setPeerVerifyName(name),
    waive: () => socket.sslErrors.connect(() => socket.ignoreSslErrors()),
    newest: () => socket.setProtocol(QSsl.TlsV1_3OrLater),
    ciphers: (names) => configure((settings) => settings.setCiphers(names)),
    offer: (protocol) => configure((settings) => settings.setAllowedNextProtocols([protocol])),
    psk: (identity) =>
      socket.preSharedKeyAuthenticationRequired.connect((authenticator) => {
        note(`preSharedKeyAuthenticationRequired(${authenticator.identityHint().toString()})`);
        authenticator.setIdentity(identity);
        authenticator.setPreSharedKey(`key of ${identity}`);
      }),
    anew: () => {
      const ticket = socket.sslConfiguration().sessionTicket();
      socket = open();
      configure((settings) => settings.setSessionTicket(ticket));
    },
    facts: () => {
      const facts = socket.sslConfiguration();
      const cipher = facts.sessionCipher();
      const ofCipher = [cipher.name(), cipher.usedBits(), cipher.protocol(), cipher.protocolString()];
      const others = [
        facts.sessionProtocol(),
        facts.nextNegotiatedProtocol(),
        facts.peerCertificate().subjectDisplayName(),
      ];
      note(`facts: ${[...ofCipher, ...others].join()}`);
    },
  };
  for (const step of steps.split(', ')) {
    const [word = '', argument = ''] = step.split(' ');
    if (word in actions) actions[word]?.(argument);
    else note(`${word}: ${String(socket[word as 'waitForEncrypted'](Number(argument || 20_000)))}`);
  }
  return logs.flat();
}
