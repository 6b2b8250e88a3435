import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { ChartKind } from '../pivot/layout.js';
import type { Edit, Pivot } from '../pivot/use-pivot.js';
import { counted } from '../widgets/amounts.js';
import { Download } from '../widgets/download.js';
import { RangePager } from '../widgets/pager.js';
import { Select } from '../widgets/select.js';
import { Empty } from '../widgets/states.js';
import { useSize } from '../widgets/use-size.js';
import { captionOf, drawChart } from './draw.js';
import { PALETTE } from './legend.js';
import { dataOf, sourceOf, type ChartData, type Point } from './series.js';
import { svgFileOf } from './svg-file.js';

interface ChartPanelProps {
  pivot: Pivot;
  kind: ChartKind;
  charted?: string;
  edit: Edit;
}

/** The categories and the series that can be told apart on one page of a chart. */
const PAGES: Record<ChartKind, (series: number) => [number, number]> = {
  bar: (series) => [
    Math.min(36, Math.floor(160 / Math.min(series, PALETTE.length))),
    PALETTE.length,
  ],
  line: () => [750, PALETTE.length],
  heat: () => [40, 40],
};

export function ChartPanel({ pivot, kind, charted, edit }: ChartPanelProps) {
  const { measures } = pivot;
  const measure = Math.max(
    0,
    measures.findIndex(({ id }) => id === charted),
  );
  const source = useMemo(() => sourceOf(pivot, kind), [pivot, kind]);
  const [turned, turn] = useState({ source, starts: [0, 0] });
  const starts = turned.source === source ? turned.starts : [0, 0];
  const sizes = PAGES[kind](source.series.length);
  const [across, along] = starts.map((start, i) => ({ start, size: sizes[i] }));
  const data = useMemo(
    () => dataOf(pivot, source, measure, across, along),
    [source, measure, ...starts],
  );
  const undrawn = data.points.filter(({ value, text }) => isNaN(value) && text !== '').length;
  const hasNumbers = data.points.some(({ value }) => !isNaN(value));
  const canvas = useRef<HTMLDivElement>(null);

  return (
    <div class="panel chart" role="group" aria-label="Chart">
      <div class="toolbar">
        <h2 class="grow">{captionOf(data)}</h2>
        {measures.length > 1 && (
          <Select
            quiet
            label="Measure in the chart"
            value={measures[measure].id}
            options={measures.map(({ id, title }) => [id, title])}
            onChange={(id) => edit((own) => ({ ...own, charted: id }))}
          />
        )}
        {hasNumbers && (
          <Download
            name="chart"
            formats={{ svg: 'SVG' }}
            fetchAs={() =>
              Promise.resolve(new Response(svgFileOf(canvas.current!.querySelector('svg')!)))
            }
          />
        )}
      </div>
      {hasNumbers ? (
        <Canvas
          {...{ kind, data, canvas }}
          onPick={({ spot }) => edit((own) => ({ ...own, drill: spot() }))}
        />
      ) : (
        <Empty title="There are no numbers to draw" />
      )}
      <div class="toolbar foot">
        {[source.categories, source.series].map(({ length }, i) => (
          <RangePager
            of={['categories', 'series'][i]}
            {...[across, along][i]}
            total={length}
            onChange={(start) => turn({ source, starts: starts.with(i, start) })}
          />
        ))}
        {undrawn > 0 && (
          <span class="muted">Not drawn, as no finite number: {counted(undrawn, 'value')}</span>
        )}
      </div>
    </div>
  );
}

interface CanvasProps {
  kind: ChartKind;
  data: ChartData;
  canvas: { current: HTMLDivElement | null };
  onPick: (point: Point) => void;
}

function Canvas({ kind, data, canvas, onPick }: CanvasProps) {
  const { width, height } = useSize(canvas);
  const pick = useRef(onPick);
  pick.current = onPick;
  useLayoutEffect(() => {
    if (width === 0) return;
    const size = { width, height: Math.max(140, height) };
    canvas.current!.replaceChildren(
      drawChart(kind, data, { ...size, onPick: (point) => pick.current(point) }),
    );
  }, [kind, data, width, height]);
  return <div ref={canvas} class="canvas" tabIndex={0} />;
}
