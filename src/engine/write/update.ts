import { refuseWarnings, type Warning } from '../../rdf/warnings.js';
import { filledWith } from '../../sparql/prepared/template.js';
import type { UpdateOperation } from '../../sparql/algebra/update.js';
import { chargeInline, MEMBER_BYTES } from '../../runtime/inline.js';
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

/** What an inline update makes of the last state, unless it is for a worker. */
export function evaluateInline(
  { inlineUpdates }: Engine,
  history: History,
  update: string | UpdateOperation[],
  options: UpdateOptions,
): (Updated & SmallWrite) | undefined {
  return inlineUpdates.attempt(update, options, (code, template, constants) => {
    const asked = code.changesAskedFor(filledWith(template, constants));
    // An insert takes its graph off this list.
    const { emptyGraphs } = history.at(history.last);
    chargeInline(MEMBER_BYTES * emptyGraphs.length * asked.length);
    if (asked.some(([, , , , graph]) => graph && emptyGraphs.includes(graph))) return undefined;
    const quads = history.effective(asked);
    const added = quads.filter(([kind]) => kind === ADD).length;
    const change = quads.length > 0 ? { quads } : undefined;
    return { added, removed: quads.length - added, change };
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
  const { allowRemote, limits } = settings;
  const request = {
    update,
    base,
    prefixes,
    dataset: datasetClause(options),
    unionDefaultGraph,
    allowRemote,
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
