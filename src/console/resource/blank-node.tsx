import { useMemo, useState } from 'preact/hooks';
import { GeometryMap } from '../map/geometry-map.js';
import { isGeometry } from '../map/shapes.js';
import { LongTerm } from '../terms/long-term.js';
import { TermText } from '../terms/term-text.js';
import type { Term } from '../terms/term.js';
import { amount } from '../widgets/amounts.js';
import { Failure } from '../widgets/states.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { ask, type Selection } from './statements.js';

const MOST_FETCHED = 10_000;

interface BlankNodeProps {
  selection: Selection;
  graph: Term;
  /** The properties that lead from the resource to the node. */
  path: Term[];
  node: Term;
}

/** A blank node can have no page, since no query can name it. So it opens in place. */
export function BlankNode(props: BlankNodeProps) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary class="muted">{props.node}</summary>
      {isOpen && <Description {...props} />}
    </details>
  );
}

function Description({ selection, graph, path, node }: BlankNodeProps) {
  const pattern = `${selection.resource} ${path.join('/')} ?node . ?node ?p ?o FILTER isBlank(?node)`;
  const within = graph ? `GRAPH ${graph.startsWith('_:') ? '?g' : graph}` : '';
  const query = `SELECT DISTINCT ?node ?p ?o { ${within} { ${pattern} } } ORDER BY ?p ?o LIMIT ${MOST_FETCHED}`;
  const { value: all, error } = useLoaded((signal) => ask(selection, query, signal), [query]);
  const rows = useMemo(() => all?.filter(([subject]) => subject === node) ?? [], [all]);
  const geometries = useMemo(() => rows.map((row) => row[2]).filter(isGeometry), [rows]);
  if (!all) return error ? <Failure error={error} /> : <p class="muted">Reading…</p>;
  return (
    <div class="nested">
      {rows.map(([, property, value]) => (
        <div>
          <TermText term={property} />{' '}
          {value.startsWith('_:') ? (
            <BlankNode
              selection={selection}
              graph={graph}
              path={[...path, property]}
              node={value}
            />
          ) : (
            <LongTerm term={value} />
          )}
        </div>
      ))}
      {geometries.length > 0 && <GeometryMap geometries={geometries} />}
      {all.length === MOST_FETCHED ? (
        <p class="muted">
          There may be more: only {amount(MOST_FETCHED)} statements about the nodes in this place
          were read.
        </p>
      ) : (
        rows.length === 0 && <p class="muted">Nothing is said about it here.</p>
      )}
    </div>
  );
}
