/** A chart's colours, and the key to them. It is drawn inside the chart, so a file has it too. */
import { dot, scale, text, type Markish } from '@observablehq/plot';

/** In pixels: about as wide as a character of a chart is. */
export const CHARACTER_WIDTH = 6.6;
const LINE_HEIGHT = 18;

/** They show on a light page and on a dark one. A chart has at most so many series at a time. */
export const PALETTE = [
  '#4269d0',
  '#e8913a',
  '#3ca951',
  '#e5564b',
  '#a463f2',
  '#3fb5b0',
  '#e87fb0',
  '#9c6b4e',
  '#97bbf5',
  '#9498a0',
];

export interface Key {
  name: string;
  colour: string;
}

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

export const tickText = (value: number) => COMPACT.format(value);

export function clipped(name: string, length: number): string {
  const letters = [...name.replace(/\s/g, ' ')];
  return letters.length > length + 0.01
    ? `${letters.slice(0, length - 1).join('')}…`
    : letters.join('');
}

/** From light to dark blue, or with values on both sides of zero from red to blue. */
export function heatColours(values: number[]) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const reach = Math.max(-least, most);
  const isDiverging = least < 0 && most > 0;
  const share = (value: number) =>
    isDiverging ? 0.5 + value / (2 * reach) : most > least ? (value - least) / (most - least) : 0.5;
  const colours = scale({
    color: { type: 'linear', domain: [0, 1], scheme: isDiverging ? 'rdbu' : 'blues' },
  });
  const fill = (value: number) =>
    colours.apply(isDiverging ? share(value) : 0.08 + 0.92 * share(value)) as string;
  const steps = new Set([0, 1, 2, 3, 4].map((step) => least + (step * (most - least)) / 4));
  return {
    fill,
    ink: (value: number) =>
      (isDiverging ? Math.abs(value) > 0.6 * reach : share(value) > 0.58) ? '#ffffff' : '#111111',
    steps: [...steps].map((value) => ({ name: tickText(value), colour: fill(value) })),
  };
}

/** The measure's name and the keys, in as many lines as they need above the chart's frame. */
export function legendOf(title: string, keys: Key[], width: number, marginLeft: number) {
  const heading = clipped(title, 40);
  let [left, line] = [28 + 1.1 * CHARACTER_WIDTH * heading.length, 0];
  const placed = keys.map(({ name, colour }) => {
    const shown = clipped(name, 30);
    const room = 28 + CHARACTER_WIDTH * shown.length;
    if (left + room > width) [left, line] = [14, line + 1];
    left += room;
    return { shown, colour, left: left - room, line };
  });
  const height = (line + 1) * LINE_HEIGHT + 20;
  const at = (left: number, line: number) =>
    ({
      frameAnchor: 'top-left',
      dx: left - marginLeft,
      dy: 14 + line * LINE_HEIGHT - height,
    }) as const;
  const write = (words: string, left: number, line: number, fontWeight = 400) =>
    text([0], { ...at(left, line), text: () => words, lineAnchor: 'middle', fontWeight });
  const marks: Markish[] = placed.flatMap(({ shown, colour, left, line }) => [
    dot([0], {
      ...at(left, line),
      x: null,
      y: null,
      symbol: 'square',
      r: 5.5,
      fill: colour,
    }),
    write(shown, left + 10, line),
  ]);
  return { height, marks: [write(heading, 8, 0, 700), ...marks] };
}
