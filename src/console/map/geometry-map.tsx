import type { ComponentChildren } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { Term } from '../terms/term.js';
import { amount } from '../widgets/amounts.js';
import { Projection, roundDegrees } from './projection.js';
import { geometryParts } from './shapes.js';
import { useViewport } from './use-viewport.js';

/** A browser is slow to move more paths. */
export const MOST_GEOMETRIES = 20_000;
/** Areas first, so that they hide no line or point. */
const LAYERS = ['polygon', 'linestring', 'point'];

interface MapProps {
  /** Must stay the same list from one drawing to the next. */
  geometries: Term[];
  /** These take a place in `geometries`. */
  describe?: (index: number) => ComponentChildren;
  onPick?: (index: number) => void;
}

/** Geometries on a grid of degrees. There is no base map, which would come from another host. */
export function GeometryMap({ geometries, describe, onPick }: MapProps) {
  const { projection, paths, drawn } = useMemo(() => layOut(geometries), [geometries]);
  const { frame, size, origin, scale, move, zoom, reset, onKeyDown } = useViewport(projection);
  const [pointed, setPointed] = useState<number>();
  const dragged = useRef(0);
  const indexAt = ({ target }: Event) => {
    const { index } = (target as SVGElement).dataset;
    return index === undefined ? undefined : Number(index);
  };
  const grid = (axis: number) => {
    const ends = [0, size[axis]].map((at) =>
      projection.toDegrees((at - origin[axis]) / scale, axis),
    );
    return roundDegrees(ends[0], ends[1], size[axis] / 60, axis ? 90 : 180).map((degrees) => {
      const at = origin[axis] + scale * projection.toUnits(degrees, axis);
      return (
        <g class="graticule">
          <path d={axis ? `M0 ${at}H${size[0]}` : `M${at} 0V${size[1]}`} />
          <text x={axis ? 4 : at + 3} y={axis ? at - 3 : size[1] - 4}>
            {Math.abs(degrees)}°{degrees === 0 ? '' : ['EW', 'NS'][axis][degrees > 0 ? 0 : 1]}
          </text>
        </g>
      );
    });
  };
  const unread = Math.min(geometries.length, MOST_GEOMETRIES) - drawn;
  const count = `${amount(drawn)} ${drawn === 1 ? 'geometry' : 'geometries'}`;
  return (
    <figure class="geometry-map">
      <div
        ref={frame}
        role="group"
        aria-label="Map"
        aria-keyshortcuts="ArrowUp Plus -"
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <svg
          role="img"
          aria-label={`A map of ${count}`}
          onPointerDown={() => (dragged.current = 0)}
          onPointerMove={(event) => {
            if (event.buttons !== 1) return setPointed(indexAt(event));
            dragged.current += Math.hypot(event.movementX, event.movementY);
            move(-event.movementX, -event.movementY);
          }}
          onPointerLeave={() => setPointed(undefined)}
          onClick={(event) => {
            const index = indexAt(event);
            if (index !== undefined && dragged.current < 4) onPick?.(index);
          }}
        >
          {drawn > 0 && [grid(0), grid(1)]}
          <g
            class={drawn > 300 ? 'crowded' : undefined}
            transform={`translate(${origin.join(' ')}) scale(${scale})`}
          >
            {paths}
          </g>
        </svg>
        <span class="map-buttons">
          <button aria-label="Zoom in" onClick={() => zoom(2)}>
            +
          </button>
          <button aria-label="Zoom out" onClick={() => zoom(1 / 2)}>
            −
          </button>
          <button onClick={reset}>Fit</button>
        </span>
      </div>
      <figcaption class="hint">
        {(pointed !== undefined && pointed < geometries.length && describe?.(pointed)) || (
          <>
            {count}.{geometries.length > MOST_GEOMETRIES && ' Only these first ones are drawn.'}
            {unread > 0 &&
              ` Not drawn: ${amount(unread)} empty, malformed or in another coordinate system.`}
          </>
        )}
      </figcaption>
    </figure>
  );
}

function layOut(geometries: Term[]) {
  const shapes = geometries.slice(0, MOST_GEOMETRIES).map(geometryParts);
  const parts = shapes.flatMap((parts, index) => parts.map((part) => ({ ...part, index })));
  const projection = new Projection(
    parts.length > 0 ? parts : [{ kind: 'point', paths: [[[0, 0]]] }],
  );
  const paths = (
    <>
      {parts
        .sort((a, b) => LAYERS.indexOf(a.kind) - LAYERS.indexOf(b.kind))
        .map((part) => (
          <path class={part.kind} data-index={part.index} d={projection.pathOf(part)} />
        ))}
    </>
  );
  return { projection, paths, drawn: shapes.filter((parts) => parts.length > 0).length };
}
