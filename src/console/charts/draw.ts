/** A chart as one SVG element that needs no style sheet, so it looks the same in a file. */
import {
  cell,
  dot,
  line,
  plot,
  rect,
  ruleY,
  text,
  type PlotOptions,
  type RenderFunction,
} from '@observablehq/plot';
import type { ChartKind } from '../pivot/layout.js';
import { CHARACTER_WIDTH, PALETTE, clipped, heatColours, legendOf, tickText } from './legend.js';
import type { ChartData, Point } from './series.js';

export interface Canvas {
  width: number;
  height: number;
  onPick: (point: Point) => void;
}

export function drawChart(kind: ChartKind, data: ChartData, canvas: Canvas): SVGSVGElement {
  const svg = plot({ width: canvas.width, ...optionsOf(kind, data, canvas) }) as SVGSVGElement;
  // The security policy would refuse Plot's own style element, once the chart is in the page.
  svg.querySelector('style')?.remove();
  // Plot names its groups, which have no role that could bear a name.
  for (const group of svg.querySelectorAll('[aria-label]')) group.removeAttribute('aria-label');
  svg.setAttribute('font-size', '11');
  svg.setAttribute('role', 'img');
  svg.setAttribute('aria-label', captionOf(data));
  return svg;
}

export function captionOf({ titles }: ChartData): string {
  const by = [titles.categories, titles.series].filter(Boolean).join(' and ');
  return by ? `${titles.measure} by ${by}` : titles.measure;
}

function optionsOf(
  kind: ChartKind,
  data: ChartData,
  { width, height, onPick }: Canvas,
): PlotOptions {
  const { categories, series, points, titles } = data;
  const valued = points.filter(({ value }) => !isNaN(value));
  const title = (point: Point) =>
    `${[categories[point.category], series[point.series]].filter(Boolean).join(' · ')}\n${titles.measure}: ${point.text}`;
  const render: RenderFunction = (index, scales, values, dimensions, context, next) => {
    const group = next!(index, scales, values, dimensions, context)!;
    [...group.children].forEach((shape, i) => {
      shape.setAttribute('class', 'point');
      shape.addEventListener('click', () => onPick(valued[index[i]]));
    });
    return group;
  };
  const marginRight = 16;

  if (kind === 'heat') {
    const colours = heatColours(valued.map(({ value }) => value));
    const marginLeft = Math.min(0.4 * width, 16 + CHARACTER_WIDTH * longest(categories));
    const legend = legendOf(titles.measure, colours.steps, width, marginLeft);
    const room = width - marginLeft - marginRight;
    const { marginBottom, ...x } = axisOf(series, titles.series, room);
    const margins = legend.height + marginBottom;
    const rowHeight = Math.max(14, Math.min(44, (height - margins) / categories.length));
    const fits =
      CHARACTER_WIDTH * longest(valued.map(({ text }) => text)) + 6 < room / series.length;
    const place = { x: 'series', y: 'category' };
    const nameOf = (i: number) => clipped(categories[i], (marginLeft - 16) / CHARACTER_WIDTH);
    return {
      ...{
        height: margins + rowHeight * categories.length,
        marginTop: legend.height,
        marginLeft,
        marginRight,
        marginBottom,
      },
      x: { ...x, type: 'band', padding: 0.03 },
      y: {
        type: 'band',
        domain: [...categories.keys()],
        tickFormat: nameOf,
        tickSize: 0,
        label: null,
        padding: 0.06,
      },
      color: { type: 'identity' },
      marks: [
        cell(valued, { ...place, fill: ({ value }: Point) => colours.fill(value), title, render }),
        fits
          ? text(valued, {
              ...place,
              text: 'text',
              fill: ({ value }: Point) => colours.ink(value),
              pointerEvents: 'none',
            })
          : null,
        ...legend.marks,
      ],
    };
  }

  // A slanted name reaches to the left of its category.
  const reach =
    0.7 * CHARACTER_WIDTH * Math.min(22, categories[0].length) - width / categories.length / 2;
  const marginLeft = Math.max(52, reach + 12);
  const keys = titles.series ? series.map((name, i) => ({ name, colour: PALETTE[i] })) : [];
  const legend = legendOf(titles.measure, keys, width, marginLeft);
  const { marginBottom, ...x } = axisOf(
    categories,
    titles.categories,
    width - marginLeft - marginRight,
  );
  const frame: PlotOptions = {
    ...{ height, marginTop: legend.height, marginLeft, marginRight, marginBottom },
    y: {
      grid: true,
      label: null,
      nice: true,
      tickSize: 0,
      tickFormat: tickText,
      ticks: Math.max(2, height / 70),
    },
    color: { type: 'ordinal', domain: [...series.keys()], range: PALETTE.slice(0, series.length) },
  };
  if (kind === 'bar') {
    // Bars stand side by side, since a stack would add up what may overlap or be an average.
    const edge =
      (at: number) =>
      ({ category, series: own }: Point) =>
        category - 0.4 + (0.8 * (own + at)) / series.length;
    const bars = rect(valued, {
      x1: edge(0.04),
      x2: edge(0.96),
      y1: 0,
      y2: 'value',
      fill: 'series',
      title,
      render,
    });
    return {
      ...frame,
      x: { ...x, type: 'linear', domain: [-0.5, categories.length - 0.5] },
      marks: [bars, ruleY([0], { strokeOpacity: 0.5 }), ...legend.marks],
    };
  }
  const place = { x: 'category', y: 'value' };
  return {
    ...frame,
    x: { ...x, type: 'point', round: false },
    marks: [
      ruleY([0], { strokeOpacity: 0.5 }),
      line(points, {
        ...place,
        z: 'series',
        stroke: 'series',
        strokeWidth: categories.length > 100 ? 1.2 : 2,
      }),
      dot(valued, {
        ...place,
        fill: 'series',
        r: categories.length > 100 ? 1.5 : 3.5,
        title,
        render,
      }),
      ...legend.marks,
    ],
  };
}

const longest = (texts: string[]) => texts.reduce((most, { length }) => Math.max(most, length), 0);

/** Names that do not fit side by side are slanted, and if there is still no room only some are written. */
function axisOf(names: string[], label: string, room: number) {
  const length = Math.min(22, longest(names));
  const step = room / names.length;
  const isSlanted = length * CHARACTER_WIDTH + 6 > step;
  const every = isSlanted ? Math.ceil(15 / step) : 1;
  const marginBottom = isSlanted ? 42 + 0.7 * length * CHARACTER_WIDTH : 48;
  return {
    domain: [...names.keys()],
    ticks: [...names.keys()].filter((i) => i % every === 0),
    tickFormat: (i: number) => clipped(names[i], length),
    tickRotate: isSlanted ? -45 : 0,
    tickSize: 0,
    label: label || null,
    labelAnchor: 'center' as const,
    labelArrow: false,
    labelOffset: marginBottom - 10,
    marginBottom,
  };
}
