import { run } from './run.js';
import { standardStreams } from './streams.js';
import { Terminal } from './terminal.js';

void run(process.argv.slice(2), new Terminal(standardStreams)).then((code) => (process.exitCode = code));
