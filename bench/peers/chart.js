/** The comparisons as an SVG: a panel of bars for each workload's queries, lookups and load. */
import { count, figure } from '../harness/report.js';
import { meanTime } from './comparison.js';
import { OURS } from './engines.js';

const PANEL = { width: 440, names: 130, bars: 220, heading: 46, row: 20 };
const COLOURS = { ours: '#0b6bcb', peer: '#9aa5b1', text: '#1f2933', note: '#616e7c' };

const escaped = (text) => text.replace(/[<&]/g, (character) => `&#${character.charCodeAt(0)};`);
const text = (x, y, content, attributes = '') =>
  `<text x="${x}" y="${y}" ${attributes}>${escaped(content)}</text>`;

function panelsOf({ title, ours, peers, queries }) {
  const panel = (what, note, valueOf, unit, markOf = () => '') => {
    const bars = [ours, ...peers]
      .map((engine) => engine && { name: engine.name, value: valueOf(engine) })
      .filter((bar) => bar?.value)
      .map((bar) => ({ ...bar, label: markOf(bar.name) + unit(bar.value) }));
    return bars.length > 0 ? [{ title: `${title}: ${what}`, note, bars }] : [];
  };
  const hasTimeout = (name) => queries.some(({ of }) => of[name]?.label === 'timeout');
  return [
    ...Object.entries({ first: 'first run', milliseconds: 'warm' }).flatMap(([time, when]) =>
      panel(
        `${queries.length} queries, ${when}`,
        'geometric mean in ms, shorter is better; ≥ includes timeouts',
        ({ name }) => meanTime(queries, name, time),
        figure,
        (name) => (hasTimeout(name) ? '≥ ' : ''),
      ),
    ),
    ...panel('load', 'seconds, shorter is better', ({ load }) => load?.loadSeconds, figure),
    ...panel(
      'short lookups',
      'a second from 16 clients, longer is better',
      ({ lookups }) => lookups?.many?.perSecond,
      count,
    ),
  ];
}

function draw({ title, note, bars }) {
  const most = Math.max(...bars.map(({ value }) => value));
  const rows = bars.flatMap(({ name, value, label }, i) => {
    const y = PANEL.heading + i * PANEL.row;
    const width = Math.max(1, Math.round((PANEL.bars * value) / most));
    const fill = name === OURS ? COLOURS.ours : COLOURS.peer;
    return [
      text(PANEL.names - 8, y + 11, name, 'text-anchor="end"'),
      `<rect x="${PANEL.names}" y="${y}" width="${width}" height="14" fill="${fill}"/>`,
      text(PANEL.names + width + 6, y + 11, label),
    ];
  });
  const heading = text(0, 16, title, 'font-size="14" font-weight="bold"');
  return [heading, text(0, 34, note, `fill="${COLOURS.note}"`), ...rows].join('\n');
}

export function chart(comparisons) {
  const panels = comparisons.flatMap(panelsOf);
  const rows = Math.max(0, ...panels.map(({ bars }) => bars.length));
  const step = PANEL.heading + rows * PANEL.row + 20;
  const [width, height] = [2 * PANEL.width + 16, Math.ceil(panels.length / 2) * step + 16];
  const placed = panels.map((panel, i) => {
    const [x, y] = [16 + (i % 2) * PANEL.width, 16 + (i >> 1) * step];
    return `<g transform="translate(${x} ${y})">\n${draw(panel)}\n</g>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="${COLOURS.text}">
<title>${OURS} and its peers</title>
<rect width="100%" height="100%" fill="white"/>
${placed.join('\n')}
</svg>
`;
}
