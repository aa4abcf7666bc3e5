import dgram from 'node:dgram';
import { announce } from './control.js';

let bytes = 0;
const socket = dgram.createSocket('udp4', (data) => (bytes += data.length));
socket.bind(0, '127.0.0.1', () => announce(socket.address().port, () => bytes / 64));
