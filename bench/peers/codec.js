// codec.js LIBRARY WARM_UP_SECONDS SECONDS: encodes plain values to a QVariantMap and decodes them again.
import assert from 'node:assert';
import qtdatastream from 'qtdatastream';
import { QDataStream } from 'qtnet/datastream';
import { sample } from './sample-map.js';

const { QMap } = qtdatastream.types;
const roundTrips = {
  qtnet: () => new QDataStream(new QDataStream().write('QVariantMap', sample).toBuffer()).readJS('QVariantMap'),
  qtdatastream: () => QMap.read(new qtdatastream.buffer.ReadBuffer(QMap.from(sample).toBuffer())),
};

const [name, warmUp, seconds] = process.argv.slice(2);
const roundTrip = roundTrips[name];
assert.deepEqual(roundTrip(), sample);

function run(duration) {
  const start = performance.now();
  let count = 0;
  while (performance.now() - start < 1000 * duration) {
    for (const end = count + 100; count < end; count++) assert(roundTrip().id === sample.id);
  }
  return { count, seconds: (performance.now() - start) / 1000 };
}

run(warmUp);
console.log('start');
console.log(`end\n${JSON.stringify(run(seconds))}`);
