// What an editor shows on hover, from the built declarations.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/processes.js';

const entry = join(ROOT, 'dist/types/index.d.ts');
const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();

/** `path` is `Owner.member`, or `Owner.prototype.member` for a member of an instance. */
function hoverOf(path: string): string {
  const file = program.getSourceFile(entry);
  let symbol = file && checker.getSymbolAtLocation(file);
  for (const name of path.split('.')) symbol = symbol && checker.getTypeOfSymbol(symbol).getProperty(name);
  if (!symbol) throw new Error(`${path} is not declared`);
  const tags = symbol.getJsDocTags(checker).map(({ text }) => text);
  return [symbol.getDocumentationComment(checker), ...tags].map((parts) => ts.displayPartsToString(parts)).join('\n');
}

test.for([
  ['QAbstractSocket.ConnectionRefusedError', 'Nothing is listening'],
  ['QNetworkProxyQuery.UrlRequest', 'An HTTP request'],
  ['Qt.QueuedConnection', 'from the event loop'],
  ['QSsl.PrivateKey', 'secret half'],
  ['QTcpSocket.prototype.waitForConnected', 'msecs Default: `30_000`'],
  ['QTcpServer.prototype.listen', 'address Default: `QHostAddress.Any`'],
  ['QTcpServer.prototype.setMaxPendingConnections', '30 by default'],
] as const)('%s shows "%s"', ([path, text]) => {
  expect(hoverOf(path)).toContain(text);
});
