/** Evaluates an update, inline or on a worker. The dataset's writer commits what it gives. */
import { refuseWarnings, type Warning } from '../../rdf/warnings.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { ReasoningOptions } from '../reasoning/options.js';
import { filledWith } from '../../sparql/prepared/template.js';
import type { UpdateOperation } from '../../sparql/algebra/update.js';
import type { Change } from '../../store/delta/delta-writer.js';
import { emptyGraphsOf } from '../../store/delta/noted-snapshot.js';
import { ADD } from '../../store/delta/delta.js';
import type { SnapshotData } from '../../store/snapshot.js';
import { resolveDerived } from './derived-snapshot.js';
import type { Engine } from '../engine.js';
import type { History } from './history.js';
import { datasetClause, timesOutAt, type QueryOptions } from '../query/query-options.js';
import type { SentOutcome } from './update-tasks.js';
import type { WriteOptions } from './write-options.js';
import type { SmallWrite, WriteReport, Written } from './writer.js';

/** `defaultGraphs` and `namedGraphs` take the place of USING and USING NAMED. */
export type UpdateOptions = WriteOptions &
  Pick<
    QueryOptions,
    'timeout' | 'base' | 'prefixes' | 'defaultGraphs' | 'namedGraphs' | 'unionDefaultGraph'
  > & {
    /** Refuses an update that would warn. */
    strict?: boolean;
  };

export interface UpdateReport extends WriteReport {
  /** Present if the update may not have done what was meant. */
  warnings?: Warning[];
}

export type Updated = Written & Omit<UpdateReport, 'version'>;

export function refuseReasoningInUpdate(options: UpdateOptions & ReasoningOptions): void {
  if ((options.reasoning ?? 'none') === 'none') return;
  const problem = 'An update sees only asserted triples, so it takes no reasoning.';
  throw new QuadcubeError('invalid', problem);
}

/** What an inline update makes of the last state, unless it is for a worker. */
export function evaluateInline(
  { inlineUpdates }: Engine,
  history: History,
  update: string | UpdateOperation[],
  options: UpdateOptions,
): (Updated & SmallWrite) | undefined {
  return inlineUpdates.attempt(update, options, (code, template, constants) => {
    const asked = code.changesAskedFor(filledWith(template, constants));
    const quads = history.effective(asked);
    const inserts = quads.filter(([kind]) => kind === ADD);
    const change: Change | undefined = quads.length > 0 ? { quads } : undefined;
    const emptyGraphs = emptyGraphsOf(history.at(history.last));
    if (change && emptyGraphs.size > 0) {
      const graphs = new Set(inserts.flatMap(([, , , , graph]) => graph ?? []));
      const filled = [...graphs].filter((graph) => emptyGraphs.has(graph));
      if (filled.length > 0) change.removeEmptyGraphs = filled;
    }
    return { added: inserts.length, removed: quads.length - inserts.length, change };
  });
}

/** Has a worker find what an update makes of a snapshot. */
export async function evaluateUpdate(
  { pool, settings, inlineUpdates }: Engine,
  snapshot: SnapshotData,
  update: string | UpdateOperation[],
  options: UpdateOptions,
): Promise<Updated> {
  const { base, prefixes, signal, unionDefaultGraph = settings.unionDefaultGraph } = options;
  const { remote, contexts, limits } = settings;
  const request = {
    update,
    base,
    prefixes,
    dataset: datasetClause(options),
    unionDefaultGraph,
    remote,
    contexts,
    timesOutAt: timesOutAt(options),
    limits,
  };
  const { outcome, template, warnings } = await pool.run('update', request, {
    snapshot,
    signal,
    limited: true,
  });
  if (template) inlineUpdates.learn(update as string, options, template);
  if (options.strict) refuseWarnings(warnings);
  return { ...outcomeOf(outcome, snapshot), ...(warnings.length > 0 && { warnings }) };
}

export function outcomeOf(sent: SentOutcome, source: SnapshotData): Updated {
  return 'derived' in sent
    ? { added: sent.added, removed: sent.removed, snapshot: resolveDerived(sent.derived, source) }
    : sent;
}
