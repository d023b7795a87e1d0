export const TABLE_HEAD = '| case | reasonlog | others | ratio | goal | met |\n|---|---|---|---|---|---|';

function shown(figure, unit) {
  if (unit === 'times') return `${figure.toFixed(1)} × the time`;
  if (unit === 'bytes') return `${(figure / 2 ** 20).toFixed(2)} MiB`;
  if (figure >= 1e6) return `${(figure / 1e6).toFixed(1)} ms`;
  return figure >= 100 ? `${(figure / 1e3).toFixed(2)} µs` : `${figure.toFixed(2)} ns`;
}

export function tableRow({ name, unit, goals, medians: { reasonlog, ...others } }) {
  const verdicts = goals.map(({ against, rate, cost }) => {
    const ratio = rate ? others[against] / reasonlog : reasonlog / others[against];
    const text = `${ratio.toFixed(2)} × the ${rate ? 'rate' : 'cost'} of ${against}`;
    return {
      text,
      goal: rate ? `≥ ${rate}` : `≤ ${cost}`,
      met: (rate ? ratio >= rate : ratio <= cost) ? 'yes' : 'no',
    };
  });
  const peers = Object.entries(others).map(([who, figure]) => `${who} ${shown(figure, unit)}`);
  const column = (key) => verdicts.map((verdict) => verdict[key]).join('; ');
  return `| ${[name, shown(reasonlog, unit), peers.join(', '), column('text'), column('goal'), column('met')].join(' | ')} |`;
}

/** Bars of the time that each contender takes, for the cases that write. Each case has its own scale. */
export function chart(results) {
  let y = 34;
  const text = (x, content, more = '') => `<text x="${x}" y="${y}"${more}>${content}</text>`;
  const parts = results
    .filter(
      ({ medians, name }) =>
        (medians.pino || medians.winston || medians.Fastify) && !name.includes('disabled'),
    )
    .flatMap(({ name, medians }) => {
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
<text x="16" y="28" font-size="16" font-weight="600">Time for each report or request (shorter is better)</text>
${parts.join('\n')}
</svg>
`;
}
