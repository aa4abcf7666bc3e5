// Turns the samples of all rounds into Markdown tables and an SVG chart.
import { NO_BATCH, NO_RING } from './measure.js';

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A row for each peer, with the medians of the figures that it has. `spread` is half the range of the rounds. */
export function summarize(workload, samplesByPeer) {
  return [...samplesByPeer].map(([peer, samples]) => {
    const medianOf = (key) => median(samples.map((sample) => sample[key] ?? NaN));
    const values = samples.map((sample) => sample.value);
    const [value, cpu, p50, p99, heap] = ['value', 'cpu', 'p50', 'p99', 'heap'].map(medianOf);
    const spread = (Math.max(...values) - Math.min(...values)) / 2 / value;
    const busy = median(samples.map((sample) => (sample.cpu * (sample.rate ?? sample.value)) / 1e6));
    const figures = Object.entries({ value, spread, busy, cpu, p50, p99, heap })
      .filter(([, figure]) => !Number.isNaN(figure))
      .map(([key, figure]) => [key, Number(figure.toPrecision(4))]);
    return {
      name: peer.name,
      column: peer === workload.peers[0] ? 'qtnet is' : peer.column,
      ...Object.fromEntries(figures),
    };
  });
}

const isOurs = (row) => row.column !== undefined;

/** How many times better `ours` is than `theirs`. */
function ratio({ lessIsBetter }, ours, theirs) {
  return lessIsBetter ? theirs.value / ours.value : ours.value / theirs.value;
}

const number = (value) => value?.toLocaleString('en', { maximumSignificantDigits: 3 }) ?? '';
const times = (factor) => `${factor.toFixed(2)}×`;
const percent = (share) => (share === undefined ? '' : `${Math.round(100 * share)}%`);

/** Leaves out the columns that are empty. */
function markdown(header, body) {
  const columns = [...header.keys()].filter((column) => body.some((cells) => cells[column]));
  const widths = header.map((_, column) => Math.max(3, ...[header, ...body].map((cells) => cells[column].length)));
  const line = (cells) => `| ${columns.map((column) => cells[column].padEnd(widths[column])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}

export function table(results) {
  const ratioColumns = [...new Set(results.flatMap(({ rows }) => rows.filter(isOurs).map(({ column }) => column)))];
  const header = ['Workload', 'Program', 'Median', 'Spread', ...ratioColumns, 'Busy', 'CPU µs', 'p50 µs', 'p99 µs'];
  const body = results.flatMap(({ workload, rows }) =>
    rows.map((row, index) => [
      index === 0 ? `${workload.title} (${workload.unit})` : '',
      row.name,
      number(row.value) + (row.heap === undefined ? '' : ` (heap ${number(row.heap)})`),
      `±${percent(row.spread)}`,
      ...ratioColumns.map((heading) => {
        const ours = rows.find(({ column }) => column === heading);
        return ours && !isOurs(row) ? times(ratio(workload, ours, row)) : '';
      }),
      percent(row.busy),
      row.cpu === row.value ? '' : number(row.cpu),
      ...[row.p50, row.p99].map(number),
    ]),
  );
  return markdown(header, body);
}

/** The README's table, and a word on what it depends on. `headlines` gives for a workload's id the peers to name. */
export function headlineTable(results, headlines) {
  function ratios({ workload, rows }, ourName) {
    const ours = rows.find(({ name }) => name === ourName);
    return rows
      .filter(({ name }) => ours && headlines[workload.id].against.includes(name))
      .map((theirs) => `${ratio(workload, ours, theirs).toFixed(1)}× ${theirs.name.replace(/^node:.*/, '`$&`')}`)
      .join(', ');
  }
  const shown = results.filter(({ workload }) => workload.id in headlines);
  const body = shown.map((result) => {
    const { note } = headlines[result.workload.id];
    return [result.workload.title + (note ? ` (${note})` : ''), ratios(result, 'qtnet'), ratios(result, NO_RING.name)];
  });
  const unbatched = ratios(shown[0], NO_BATCH.name);
  return (
    `${markdown(['Workload', 'With io_uring', 'Without io_uring'], body)}\n\n` +
    'Both columns are from a recent Linux, where qtnet can serve many sockets in one system call.' +
    (unbatched && `\nWhere it cannot, the first row is ${unbatched}.`)
  );
}

/** Each target whose peers have both run, and whether it is met. */
export function targetTable(results) {
  const body = results.flatMap(({ workload, rows }) =>
    rows.filter(isOurs).flatMap((ours) =>
      rows.flatMap((theirs) => {
        const [target, reached] = [workload.targets?.[ours.name]?.[theirs.name], ratio(workload, ours, theirs)];
        const verdict = reached < target ? 'MISSED' : 'met';
        return target ? [[workload.id, ours.name, theirs.name, times(reached), `${target}× ${verdict}`]] : [];
      }),
    ),
  );
  return body.length > 0 ? markdown(['Workload', 'Ours', 'Against', 'Ratio', 'Target'], body) : '';
}

/** A panel of bars for each workload, in two columns. Each panel has its own scale, from zero. */
export function chart(results) {
  const [panelWidth, barLeft, barWidth, barStep] = [460, 130, 260, 20];
  const heightOfPair = (pair) =>
    42 + barStep * Math.max(...results.slice(2 * pair, 2 * pair + 2).map(({ rows }) => rows.length));
  const topOfPair = (pair) => (pair === 0 ? 0 : topOfPair(pair - 1) + heightOfPair(pair - 1));
  const panels = results.map(({ workload, rows }, index) => {
    const largest = Math.max(...rows.map((row) => row.value));
    const bars = rows.map((row, place) => {
      const [y, width] = [32 + place * barStep, Math.round((barWidth * row.value) / largest)];
      return (
        `<text x="${barLeft - 8}" y="${y + 11}" text-anchor="end">${row.name}</text>` +
        `<rect x="${barLeft}" y="${y}" width="${width}" height="14" fill="${isOurs(row) ? '#1f7a4d' : '#a8b0b8'}"/>` +
        `<text x="${barLeft + width + 6}" y="${y + 11}">${number(row.value)}</text>`
      );
    });
    const note = `${workload.unit}${workload.lessIsBetter ? ', less is better' : ''}`;
    const title = `<text x="12" y="22"><tspan font-weight="bold">${workload.title}</tspan> (${note})</text>`;
    return `<g transform="translate(${(index % 2) * panelWidth} ${topOfPair(index >> 1)})">${[title, ...bars].join('\n')}</g>`;
  });
  const size = `width="${2 * panelWidth}" height="${topOfPair(Math.ceil(results.length / 2))}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#1f2328">`,
    `<rect ${size} fill="#fff"/>`,
    ...panels,
    '</svg>\n',
  ].join('\n');
}
