import type { ComponentChildren } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { useNodeLabels } from '../cube/node-labels.js';
import { shortTerm } from '../terms/names.js';
import { TermText } from '../terms/term-text.js';
import { iriOf, isIri, isLiteral, type Term } from '../terms/term.js';
import { amount, counted } from '../widgets/amounts.js';
import { NODE_HEIGHT, layOut, type Edge, type Point } from './layout.js';

interface DrawingProps {
  edges: Edge[];
  /** How many triples there are, of which `edges` may be only some. */
  total: number;
  /** What leads to the others. */
  children?: ComponentChildren;
}

export function Drawing({ edges, total, children }: DrawingProps) {
  const [asList, setAsList] = useState(false);
  return (
    <>
      <div class="drawing" tabIndex={0}>
        {asList ? <TripleList edges={edges} /> : <Picture edges={edges} />}
      </div>
      <div class="toolbar foot">
        {[...new Set(edges.map(({ kind }) => kind))].map((kind) => (
          <span class={`key ${kind}`}>{kind}</span>
        ))}
        <span class="muted grow">
          {children ??
            (total > edges.length && `${amount(edges.length)} of ${counted(total, 'triple')}`)}
        </span>
        <button class="link" onClick={() => setAsList(!asList)}>
          {asList ? 'Show as a drawing' : 'Show as a list'}
        </button>
      </div>
    </>
  );
}

function Picture({ edges }: { edges: Edge[] }) {
  const labels = useNodeLabels(edges.flatMap(({ triple }) => triple.filter(isIri).map(iriOf)));
  const nameOf = (term: Term) => (isIri(term) && labels.get(iriOf(term))) || shortTerm(term);
  // Laying out is slow, so labels that arrive and change nothing must not repeat it.
  const texts = edges.map(({ triple }) => triple.map(nameOf).join('\t')).join('\n');
  const { width, height, ...placed } = useMemo(() => layOut(edges, nameOf), [edges, texts]);
  return (
    <svg
      role="img"
      aria-label={`A graph of ${counted(edges.length, 'triple')}`}
      viewBox={`0 0 ${width} ${height}`}
      style={{ maxWidth: `${width * 1.1}px`, minWidth: `${width * 0.75}px` }}
    >
      {placed.edges.map(({ kind, points }) => (
        <g class={kind}>
          <path class="edge" d={curveThrough(points)} />
          <path class="arrow" d="M0 0l-8 -3.5v7z" transform={atTipOf(points)} />
        </g>
      ))}
      {placed.edges.map(({ kind, triple, text, x, y }) => (
        <text class={`predicate ${kind}`} x={x} y={y}>
          <title>{triple[1]}</title>
          {text}
        </text>
      ))}
      {placed.nodes.map(({ kind, term, text, width, x, y }) => (
        <g class={`node ${kind}`} transform={`translate(${x} ${y})`}>
          <title>{term}</title>
          <rect
            x={-width / 2}
            y={-NODE_HEIGHT / 2}
            width={width}
            height={NODE_HEIGHT}
            rx={isLiteral(term) ? 2 : NODE_HEIGHT / 2}
          />
          <text>{text}</text>
        </g>
      ))}
    </svg>
  );
}

function TripleList({ edges }: { edges: Edge[] }) {
  return (
    <table>
      <tbody>
        {edges.map(({ kind, triple }) => (
          <tr>
            <td>
              <span class={`key ${kind}`}>{kind}</span>
            </td>
            {triple.map((term) => (
              <td>
                <TermText term={term} />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Level at each point between the ends, so that it runs straight through its label. */
function curveThrough([start, ...rest]: Point[]): string {
  const curves = rest.map(({ x, y }, i) => {
    const from = rest[i - 1] ?? start;
    const middle = (from.x + x) / 2;
    const first = i === 0 ? from : { x: middle, y: from.y };
    const second = i === rest.length - 1 ? { x: middle, y: from.y } : { x: middle, y };
    return `C${first.x} ${first.y} ${second.x} ${second.y} ${x} ${y}`;
  });
  return `M${start.x} ${start.y}${curves.join('')}`;
}

function atTipOf(points: Point[]): string {
  const [from, tip] = points.slice(-2);
  const degrees = (Math.atan2(tip.y - from.y, (tip.x - from.x) / 2) * 180) / Math.PI;
  return `translate(${tip.x} ${tip.y}) rotate(${degrees})`;
}
