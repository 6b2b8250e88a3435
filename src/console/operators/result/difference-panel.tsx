import { useState } from 'preact/hooks';
import type { Change, Job } from '../../api/shapes.js';
import { triplesOf } from '../../api/sparql.js';
import { Drawing } from '../../drawing/drawing.js';
import { MOST_EDGES, type Edge } from '../../drawing/layout.js';
import { useSession } from '../../session.js';
import type { Term } from '../../terms/term.js';
import { amount, counted } from '../../widgets/amounts.js';
import { Empty, Failure, Waiting } from '../../widgets/states.js';
import { useLoaded } from '../../widgets/use-loaded.js';
import { differenceOf, type GraphChange } from './difference.js';

/** A larger difference is a download of some 100 MB, and so waits to be asked for. */
const MOST_QUADS_UNASKED = 500_000;
const MOST_GRAPHS_LISTED = 200;

export function Counts({ added, removed }: Change) {
  return (
    <span class="counts">
      <span class={added ? 'added' : 'muted'}>+{amount(added)}</span>{' '}
      <span class={removed ? 'removed' : 'muted'}>−{amount(removed)}</span>
    </span>
  );
}

export function DifferencePanel({ job }: { job: Job }) {
  const size = job.steps.reduce((sum, { added, removed }) => sum + added + removed, 0);
  const [isWanted, setWanted] = useState(size <= MOST_QUADS_UNASKED);
  return (
    <div class="panel" role="group" aria-label="Changes">
      {isWanted ? (
        <Difference job={job} />
      ) : (
        <Empty title={`The steps changed ${counted(size, 'quad')}`}>
          <button onClick={() => setWanted(true)}>Fetch and draw the difference</button>
        </Empty>
      )}
    </div>
  );
}

function Difference({ job }: { job: Job }) {
  const session = useSession();
  const { value: changes, error } = useLoaded(
    (signal) => differenceOf(job.id, session, signal),
    [],
  );
  const [chosen, choose] = useState(0);
  if (error) return <Failure error={error} />;
  if (!changes) return <Waiting>Reading the difference…</Waiting>;
  if (changes.length === 0)
    return <Empty title="Nothing changed">The steps found nothing to work on.</Empty>;
  return (
    <>
      <div class="toolbar">
        <h2>{counted(changes.length, 'graph')} changed</h2>
        <span class="muted">
          {changes.length > MOST_GRAPHS_LISTED && `The first ${MOST_GRAPHS_LISTED} are listed.`}
        </span>
      </div>
      <div class="chips graphs">
        {changes.slice(0, MOST_GRAPHS_LISTED).map((change, i) => (
          <button title={change.graph} aria-pressed={i === chosen} onClick={() => choose(i)}>
            {change.title} <Counts {...change} />
          </button>
        ))}
      </div>
      <ChangedGraph change={changes[chosen]} />
    </>
  );
}

function ChangedGraph({ change }: { change: GraphChange }) {
  const { name } = useSession().dataset;
  const { value: edges, error } = useLoaded((signal) => edgesOf(name, change, signal), [change]);
  if (error) return <Failure error={error} />;
  if (!edges) return <Waiting>Reading the graph…</Waiting>;
  return <Drawing edges={edges} total={change.added + change.removed} />;
}

/** Additions and removals share the room. What stayed is drawn only once all of them are. */
async function edgesOf(dataset: string, { graph, samples }: GraphChange, signal: AbortSignal) {
  const marked = (triples: Term[][], kind: Edge['kind']) =>
    triples.map((triple): Edge => ({ triple, kind }));
  const added = samples.added.slice(
    0,
    Math.max(MOST_EDGES / 2, MOST_EDGES - samples.removed.length),
  );
  const edges = [...marked(added, 'added'), ...marked(samples.removed, 'removed')];
  if (edges.length < MOST_EDGES) {
    const gone = new Set(samples.removed.map((triple) => triple.join(' ')));
    const before = await triplesOf(dataset, graph, MOST_EDGES, signal);
    const stayed = before.filter((triple) => !gone.has(triple.join(' ')));
    edges.push(...marked(stayed, 'unchanged'));
  }
  return edges.slice(0, MOST_EDGES);
}
