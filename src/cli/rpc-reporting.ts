import { qInstallMessageHandler } from '../core/messages.js';
import type { QLocalSocket } from '../network/local/qlocalsocket.js';
import type { QTcpSocket } from '../network/qtcpsocket.js';
import type { QxtRPCService } from '../rpc/qxt/qxtrpcservice.js';
import { GuessingSerializer, type Dialect } from './frames.js';
import type { Terminal } from './terminal.js';

/** Sends the library's warnings through the terminal. Those of RPC are left out: `errorOccurred` has them all. */
export function routeWarnings(terminal: Terminal): void {
  qInstallMessageHandler((_type, { category }, message) => {
    if (!/^(?:QxtRPCService|QRemoteObjectNode)/.test(category)) terminal.note(message);
  });
}

/** Makes a service read whatever dialect `given` leaves open, and passes on every frame that it cannot read. */
export function followFrames(
  service: QxtRPCService,
  socket: QTcpSocket | QLocalSocket,
  given: Partial<Dialect>,
  report: { doubt: (message: string) => void; fault: (message: string) => void },
): GuessingSerializer {
  const serializer = new GuessingSerializer(given, report.doubt);
  service.setSerializer(serializer);
  service.errorOccurred.connect((error) => report.fault(error.message));
  socket.disconnected.connect(service, () => {
    if (serializer.unfinished > 0) report.fault(`The connection ended ${serializer.unfinished} bytes into a frame`);
  });
  return serializer;
}
