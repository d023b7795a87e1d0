import { median } from './timing.mjs';

const row = (cells) => `| ${cells.join(' | ')} |`;

export function tableHead(versions) {
  const titles = ['case', 'reasonlog', 'others', ...versions.map((version) => `ratio on ${version}`)];
  return `${row(titles)}\n|${'---|'.repeat(titles.length)}`;
}

function shown(figure, unit) {
  if (unit === 'times') return `${figure.toFixed(1)} × the time`;
  if (unit === 'bytes') return `${(figure / 2 ** 20).toFixed(2)} MiB`;
  if (figure >= 1e6) return `${(figure / 1e6).toFixed(1)} ms`;
  return figure >= 100 ? `${(figure / 1e3).toFixed(2)} µs` : `${figure.toFixed(2)} ns`;
}

const mediansOf = (rounds) =>
  Object.fromEntries(Object.keys(rounds[0]).map((who) => [who, median(rounds.map((round) => round[who]))]));
/** Only figures of the same round are set against each other. */
const ratioOf = (rounds, peer, isCost) =>
  median(rounds.map((round) => (isCost ? round.reasonlog / round[peer] : round[peer] / round.reasonlog)));

/** `runs` has the rounds' figures, for each version of Node. */
export function tableRow({ name, unit, against = ['pino'], isCost, runs }) {
  const { reasonlog, ...others } = mediansOf(runs[0]);
  const measure = !isCost ? 'rate' : unit === 'bytes' ? 'memory' : 'time';
  const ratios = (rounds) =>
    against.map((peer) => `${ratioOf(rounds, peer, isCost).toFixed(2)} × the ${measure} of ${peer}`);
  return row([
    name,
    shown(reasonlog, unit),
    Object.entries(others)
      .map(([who, figure]) => `${who} ${shown(figure, unit)}`)
      .join(', '),
    ...runs.map((rounds) => ratios(rounds).join('; ')),
  ]);
}

export function meanRow(rows) {
  const means = rows[0].runs.map(
    (_, node) =>
      rows.reduce((product, { runs }) => product * ratioOf(runs[node], 'pino'), 1) ** (1 / rows.length),
  );
  return row(['**geometric mean**', '', '', ...means.map((mean) => `${mean.toFixed(2)} × the rate of pino`)]);
}

/** Bars of the time that each contender takes. Each case has its own scale. */
export function chart(results) {
  let y = 34;
  const text = (x, content, more = '') => `<text x="${x}" y="${y}"${more}>${content}</text>`;
  const parts = results.flatMap(({ name, runs: [rounds] }) => {
    const medians = mediansOf(rounds);
    y += 28;
    const longest = Math.max(...Object.values(medians));
    return [
      text(16, name, ' font-weight="600"'),
      ...Object.entries(medians).map(([who, figure]) => {
        y += 19;
        const width = Math.max(1, Math.round((figure / longest) * 460));
        const bar = `<rect x="100" y="${y - 12}" width="${width}" height="14" rx="2" fill="${who === 'reasonlog' ? '#3451b2' : '#b4b9c4'}"/>`;
        return text(92, who, ' text-anchor="end"') + bar + text(106 + width, shown(figure));
      }),
    ];
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="660" height="${y + 20}" font-family="sans-serif" font-size="13" fill="#1f2430">
<rect width="100%" height="100%" fill="white"/>
<text x="16" y="28" font-size="16" font-weight="600">Time for each report (shorter is better)</text>
${parts.join('\n')}
</svg>
`;
}
