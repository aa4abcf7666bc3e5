// The guard must fail for each kind of break, and for no addition.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { losses } from '../../scripts/api/losses.js';

const released = readFileSync(new URL('../../api/released.d.ts', import.meta.url), 'utf8');

/** The start of the declaration to change, the text to replace after that, and its replacement. */
type Edit = [declaration: string, from: string, to: string];

function edited(edits: Edit[]) {
  return edits.reduce((text, [declaration, from, to]) => {
    const start = text.indexOf(declaration);
    if (start < 0 || !text.includes(from, start)) throw new Error(`The release has no ${from} in ${declaration}`);
    return text.slice(0, start) + text.slice(start).replace(from, to);
  }, released);
}

const BREAKS: [kind: string, reported: string, ...Edit][] = [
  ['a lost method', 'QTcpServer: close()', 'class QTcpServer ', 'close(): void;', ''],
  ['a lost overload', 'QDate: constructor();', 'class QDate ', 'constructor();', ''],
  ['a lost parameter', 'QSslError: constructor(', 'class QSslError ', ', certificate?: QSslCertificate', ''],
  ['a parameter made required', 'QAuthenticator: constructor(', 'class QAuthenticator ', 'realm?:', 'realm:'],
  [
    'a narrowed parameter',
    'QAbstractSocket: connectToHost(',
    'class QAbstractSocket ',
    'host: AddressLike',
    'host: string',
  ],
  [
    'a widened result',
    'QHostInfo: static localHostName',
    'class QHostInfo ',
    'localHostName(): string',
    'localHostName(): string | null',
  ],
  ['a method made protected', 'QTimer: stop()', 'class QTimer ', 'stop()', 'protected stop()'],
  ['a lost protected method', 'QxtRPCPeer: protected createSocket', 'class QxtRPCPeer<', 'createSocket', 'makeSocket'],
  [
    'a new abstract method',
    'QNetworkProxyFactory: can be extended',
    'class QNetworkProxyFactory ',
    '{',
    '{ abstract added(): void;',
  ],
  ['a changed signal', 'QNetworkReply: readonly redirected', 'class QNetworkReply ', '[url: URL]', '[url: string]'],
  [
    'a lost inherited constant',
    'QUdpSocket: static readonly BoundState',
    'class SocketConstants ',
    'readonly BoundState',
    'readonly Bound',
  ],
  ['a changed enum value', 'SslMode: SslClientMode', 'enum SslMode ', 'SslClientMode = 1', 'SslClientMode = 7'],
  ['a narrowed union', 'QxtRPCErrorCode: takes', 'type QxtRPCErrorCode ', " | 'Timeout'", ''],
  ['a lost option', 'AbortOptions: signal', 'interface AbortOptions ', 'signal', 'abort'],
  ['a changed wire type', 'QDataStream: read<', 'interface TwoSidedTypes ', 'Sides<bigint,', 'Sides<number,'],
  [
    'a lost export',
    'QBuffer: no longer exported by qtnet/datastream',
    'namespace qtnet.datastream',
    'export { QBuffer };',
    '',
  ],
  [
    'a class exported as a type',
    'QTime: no longer exported by qtnet',
    'namespace qtnet ',
    'export { QTime }',
    'export type { QTime }',
  ],
];

let found: string[] = [];
beforeAll(() => void (found = losses(released, edited(BREAKS.map(([, , ...edit]) => edit)))));

test.for(BREAKS)('%s is reported', ([, reported]) => {
  expect(found).toContainEqual(expect.stringContaining(reported));
});

test('additions and widened parameters are no loss', () => {
  const additions: Edit[] = [
    ['class QHostAddress ', '{', '{ added(): void;'],
    ['class QTcpServer ', 'close()', 'close(added?: number)'],
    ['class QAuthenticator ', 'realm?: string', 'realm?: string | null'],
    ['class QSslSocket ', 'number): never', 'number): boolean'],
    ['enum SocketError ', '{', '{ Added = 99,'],
    ['type QxtRPCErrorCode ', '=', "= 'Added' |"],
    ['interface AbortOptions ', '{', '{ added?: number;'],
    ['interface QtTypes ', '{', '{ Added: number;'],
  ];
  expect(losses(released, edited(additions))).toEqual([]);
});
