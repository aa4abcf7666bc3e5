// The arguments of the echo servers: [--style event|await|pipe] [--tls PEM_FILE | --local PATH]
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';

const { values } = parseArgs({
  options: { style: { type: 'string', default: 'event' }, tls: { type: 'string' }, local: { type: 'string' } },
});

export const { style, local: path } = values;
export const pem = values.tls && readFileSync(values.tls);
