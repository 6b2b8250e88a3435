import { useState } from 'preact/hooks';
import { datasetPath, requestJson } from '../api/request.js';
import { UNION } from '../query/settings.js';
import { NamesAmong } from '../terms/name.js';
import { TermText } from '../terms/term-text.js';
import { iriOf, irisIn, isIri, termOf, type Term } from '../terms/term.js';
import { Dialog } from '../widgets/dialog.js';
import { Empty, Failure, Waiting } from '../widgets/states.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { GraphName } from './graph-name.js';
import type { Selection, Statement } from './statements.js';

interface DerivationStep {
  triple: Term[];
  rule?: string;
  /** Places in the list of steps. */
  premises?: number[];
  sources?: { graph: string }[];
}

/** Steps may share premises, so a tree that is open all the way could be vast. */
const OPEN_LEVELS = 4;

interface WhyProps {
  selection: Selection;
  statement: Statement;
  onClose: () => void;
}

export function WhyDialog({
  selection: { dataset, scope, reasoning },
  statement,
  onClose,
}: WhyProps) {
  const { value, error } = useLoaded(
    (signal) => {
      const { triple, graph } = statement;
      const name = isIri(graph) ? iriOf(graph) : graph || scope || 'default';
      const search = {
        triple: triple.join(' '),
        [graph || !scope || scope === UNION ? 'graph' : 'cell']: name,
        ...(reasoning && { reasoning }),
      };
      return requestJson<{ steps: DerivationStep[] }>(datasetPath(dataset, '/why'), {
        search,
        signal,
      });
    },
    [statement],
  );
  return (
    <Dialog title="Why it holds" onClose={onClose}>
      {error ? (
        <Failure error={error} />
      ) : !value ? (
        <Waiting>Looking for a derivation…</Waiting>
      ) : value.steps.length === 0 ? (
        <Empty title="It no longer follows">The dataset has changed meanwhile.</Empty>
      ) : (
        <NamesAmong iris={irisIn(value.steps.flatMap(({ triple }) => triple))}>
          <ul class="derivation">
            <Step steps={value.steps} place={0} depth={0} />
          </ul>
        </NamesAmong>
      )}
    </Dialog>
  );
}

function Step({ steps, place, depth }: { steps: DerivationStep[]; place: number; depth: number }) {
  const { triple, rule, premises = [], sources = [] } = steps[place];
  const [isOpen, setOpen] = useState(depth < OPEN_LEVELS);
  return (
    <li>
      <p>{triple.map((term) => [<TermText term={term} />, ' '])}</p>
      <small>
        {rule === undefined
          ? 'is stated'
          : `follows by ${rule}${premises.length > 0 ? ' from' : ''}`}
        {sources.map(({ graph }, i) => [
          i === 0 ? ' in ' : ' and in ',
          <GraphName graph={graph === 'default' ? '' : termOf(graph)} />,
        ])}{' '}
        {!isOpen && premises.length > 0 && (
          <button class="link" onClick={() => setOpen(true)}>
            further statements
          </button>
        )}
      </small>
      {isOpen && premises.length > 0 && (
        <ul>
          {premises.map((premise) => (
            <Step steps={steps} place={premise} depth={depth + 1} />
          ))}
        </ul>
      )}
    </li>
  );
}
