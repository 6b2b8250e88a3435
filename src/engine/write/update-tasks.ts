/** A worker's side of an update, a small load and a fold. */
import type { ReadLimits } from '../../formats/read/limits.js';
import type { Term } from '../../rdf/term.js';
import { mergeWarnings, type Warning } from '../../rdf/warnings.js';
import type { DatasetClause } from '../../sparql/algebra/algebra.js';
import { parseUpdate } from '../../sparql/algebra/parse-update.js';
import type { ParseOptions } from '../../sparql/algebra/prologue.js';
import type { Template } from '../../sparql/prepared/template.js';
import type { UpdateOperation } from '../../sparql/algebra/update.js';
import { isOnlyData, type DataOperation } from '../../sparql/update/data-only.js';
import { runUpdate } from '../../sparql/update/run-update.js';
import { Quads } from '../../sparql/update/quads.js';
import { Transaction, type LoadNotes, type Outcome } from '../../sparql/update/transaction.js';
import { Allowance, spendFrom } from '../../runtime/memory/meter.js';
import { compact } from '../../store/change/compact.js';
import type { Fragment } from '../../store/change/fragment.js';
import { fold } from '../../store/delta/fold.js';
import type { Change } from '../../store/delta/delta-writer.js';
import type { Snapshot } from '../../store/snapshot.js';
import { describeDerived, type DerivedSnapshot } from './derived-snapshot.js';
import { refuseOnTrial, remoteOf } from '../pool/worker/ask-main.js';
import type { RemoteAccess } from '../remote/access.js';
import { parseWithTablePrefixes } from '../query/table-prefixes.js';
import { noteWarning } from '../../formats/read/repairs.js';
import { contextLoader } from '../load/contexts.js';
import type { TaskContext } from '../pool/worker/task-context.js';
import { Templates } from '../query/templates.js';

export interface UpdateRequest {
  update: string | UpdateOperation[];
  base?: string;
  prefixes?: Record<string, string>;
  dataset?: DatasetClause;
  unionDefaultGraph: boolean;
  remote: RemoteAccess;
  contexts: Map<string, string>;
  timesOutAt?: number;
  limits: Partial<ReadLimits>;
}

export interface SmallLoad {
  fragments: Fragment[];
  target: Term | undefined;
  replace: boolean;
  notes: LoadNotes;
}

export type SentOutcome = { added: number; removed: number } & (
  { change: Change | undefined } | { derived: DerivedSnapshot }
);

function toSend(outcome: Outcome, source: Snapshot): SentOutcome {
  if (!('snapshot' in outcome)) return outcome;
  const { added, removed, snapshot } = outcome;
  // Compacting needs memory in proportion to the dataset, which is not the update's doing.
  spendFrom(new Allowance(Infinity));
  return { added, removed, derived: describeDerived(compact(snapshot), source.data) };
}

const templates = new Templates(parseUpdate);

export const updateTasks = {
  /** Evaluates an update. It also gives the template, if updates that fit it could be done inline. */
  async update(request: UpdateRequest, context: TaskContext) {
    const { snapshot } = context;
    const { update, dataset, unionDefaultGraph, remote, timesOutAt, limits } = request;
    const { parsed, template } =
      typeof update === 'string'
        ? parseWithTablePrefixes(templates, update, request, snapshot)
        : { parsed: update };
    const transaction = new Transaction(snapshot);
    const warnings: Warning[] = [];
    await runUpdate(parsed, transaction, {
      warn: (warning) => warnings.push(warning),
      dataset,
      unionDefaultGraph,
      remote: remoteOf(request, context),
      async fetchQuads(url, add) {
        refuseOnTrial(context);
        const { fetchQuads } = await import('../remote/fetch-quads.js');
        const loadContext = contextLoader(request);
        const warn = (warning: Warning) => noteWarning({ warnings }, warning);
        await fetchQuads(url, { remote, timesOutAt, limits, warn, loadContext }, add);
      },
    });
    const outcome = toSend(transaction.finish(), snapshot);
    return {
      outcome,
      warnings: mergeWarnings(warnings),
      template:
        isOnlyData(parsed) && warnings.length === 0
          ? (template as Template<DataOperation[]> | undefined)
          : undefined,
    };
  },

  /** For a back end that evaluates it elsewhere. */
  parseUpdate: ({ text, ...options }: ParseOptions & { text: string }) =>
    parseUpdate(text, options),

  /** A small load. With `replace`, `target` is emptied first. */
  addFragments({ fragments, target, replace, notes }: SmallLoad, { snapshot }: TaskContext) {
    const transaction = new Transaction(snapshot);
    if (target && replace) transaction.clear([transaction.graphId(target)]);
    const quads = new Quads();
    for (const fragment of fragments) quads.appendFragment(fragment, transaction.dictionary);
    transaction.add(quads);
    if (target) transaction.keepEmpty(target, true);
    return toSend(transaction.finish(notes), snapshot);
  },

  /** The same quads, without a delta or much waste. */
  fold: (_: undefined, { snapshot }: TaskContext) =>
    describeDerived(compact(snapshot.data.delta ? fold(snapshot) : snapshot.data), snapshot.data),
};
