// Turns the samples of all rounds into a Markdown table and an SVG chart.

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A row for each peer. `ratio` is how many times better qtnet's median is, and `spread` half the range of the rounds. */
export function summarize({ peers, lessIsBetter }, samplesByPeer) {
  const medianOf = (peer, key) => median(samplesByPeer.get(peer).map((sample) => sample[key] ?? NaN));
  const ours = medianOf(peers[0], 'value');
  return peers.map((peer, index) => {
    const values = samplesByPeer.get(peer).map((sample) => sample.value);
    const [value, cpu, p50, p99, heap] = ['value', 'cpu', 'p50', 'p99', 'heap'].map((key) => medianOf(peer, key));
    const ratio = index === 0 ? NaN : lessIsBetter ? value / ours : ours / value;
    const spread = (Math.max(...values) - Math.min(...values)) / 2 / value;
    const busy = median(samplesByPeer.get(peer).map((sample) => (sample.cpu * (sample.rate ?? sample.value)) / 1e6));
    return { name: peer.name, target: peer.target, value, spread, ratio, busy, cpu, p50, p99, heap };
  });
}

const number = (value) => (Number.isNaN(value) ? '' : value.toLocaleString('en', { maximumSignificantDigits: 3 }));
const times = (ratio) => (Number.isNaN(ratio) ? '' : `${ratio.toFixed(2)}×`);
const percent = (share) => (Number.isNaN(share) ? '' : `${Math.round(100 * share)}%`);
const isMissed = ({ ratio, target }) => ratio < target;

export function table(results) {
  const header = ['Workload', 'Peer', 'Median', 'Spread', 'qtnet is', 'Target', 'Busy', 'CPU µs', 'p50 µs', 'p99 µs'];
  const body = results.flatMap(({ workload, rows }) =>
    rows.map((row, index) => [
      index === 0 ? `${workload.title} (${workload.unit})` : '',
      row.name,
      number(row.value) + (Number.isNaN(row.heap) ? '' : ` (heap ${number(row.heap)})`),
      `±${percent(row.spread)}`,
      times(row.ratio),
      row.target ? `${row.target}× ${isMissed(row) ? '**missed**' : 'met'}` : '',
      percent(row.busy),
      ...[row.cpu, row.p50, row.p99].map(number),
    ]),
  );
  const widths = header.map((_, column) => Math.max(...[header, ...body].map((cells) => cells[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}

/** A panel of bars for each workload, in two columns. Each panel has its own scale, from zero. */
export function chart(results) {
  const [panelWidth, panelHeight, barLeft, barWidth, barStep] = [460, 142, 110, 270, 20];
  const panels = results.map(({ workload, rows }, index) => {
    const largest = Math.max(...rows.map((row) => row.value));
    const bars = rows.map((row, place) => {
      const [y, width] = [32 + place * barStep, Math.round((barWidth * row.value) / largest)];
      return (
        `<text x="${barLeft - 8}" y="${y + 11}" text-anchor="end">${row.name}</text>` +
        `<rect x="${barLeft}" y="${y}" width="${width}" height="14" fill="${place === 0 ? '#1f7a4d' : '#a8b0b8'}"/>` +
        `<text x="${barLeft + width + 6}" y="${y + 11}">${number(row.value)}</text>`
      );
    });
    const note = `${workload.unit}${workload.lessIsBetter ? ', less is better' : ''}`;
    const title = `<text x="12" y="22"><tspan font-weight="bold">${workload.title}</tspan> (${note})</text>`;
    return `<g transform="translate(${(index % 2) * panelWidth} ${(index >> 1) * panelHeight})">${[title, ...bars].join('\n')}</g>`;
  });
  const size = `width="${2 * panelWidth}" height="${Math.ceil(results.length / 2) * panelHeight}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#1f2328">`,
    `<rect ${size} fill="#fff"/>`,
    ...panels,
    '</svg>\n',
  ].join('\n');
}
