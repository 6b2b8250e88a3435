/** https://www.w3.org/TR/sparql11-update/#updateLanguage, as `sparql/update/` has it. */
import { iriValue, type Term } from '../../rdf/term.js';
import type { UpdateOperation } from '../../sparql/algebra/update.js';
import type { DataOperation } from '../../sparql/update/data-only.js';
import {
  checkDatasetGiven,
  existingGraph,
  graphsInLoad,
  isForgiven,
  missingGraph,
} from '../../sparql/update/refusals.js';
import { SparkError } from '../connect/failures.js';
import { text } from '../sql/text.js';
import type { Staged } from '../warehouse/change.js';
import { DEFAULT_GRAPH, SparkSnapshot } from '../warehouse/snapshot.js';
import { changeData, modify, type ModifyOptions } from './modify.js';
import type { SparkTransaction } from './transaction.js';

/** `documents` is how many the dataset has read with this one, which keeps their blank nodes apart. */
export type Fetched = Staged & { documents: number };

export interface SparkUpdateOptions extends ModifyOptions {
  /** Fetches a document for LOAD. */
  fetchQuads(url: string): Promise<Fetched>;
}

type Of<Type> = UpdateOperation & { type: Type };

/** Each operation sees what those before it did. If one throws, the transaction is to be dropped. */
export async function runSparkUpdate(
  operations: UpdateOperation[],
  transaction: SparkTransaction,
  options: SparkUpdateOptions,
): Promise<void> {
  checkDatasetGiven(operations, options.dataset);
  for (const { warnings = [] } of operations) warnings.forEach(options.warn);
  for (const group of inGroups(operations)) {
    transaction.workspace.signal.throwIfAborted();
    const before = transaction.snapshot;
    try {
      await run(group, transaction, options);
    } catch (error) {
      // SILENT forgives no failure of the cluster, and none that comes halfway through an operation.
      const isOwn = !(error instanceof SparkError) && transaction.snapshot === before;
      if (!isOwn || !isForgiven(group[0], error)) throw error;
    }
  }
}

/** Each change takes several of Spark's jobs, so a run of INSERT DATA, or of DELETE DATA, is made as one. */
function inGroups(operations: UpdateOperation[]): UpdateOperation[][] {
  const groups: UpdateOperation[][] = [];
  for (const operation of operations) {
    const last = groups.at(-1);
    if ('quads' in operation && last?.[0].type === operation.type) last.push(operation);
    else groups.push([operation]);
  }
  return groups;
}

async function run(
  group: UpdateOperation[],
  transaction: SparkTransaction,
  options: SparkUpdateOptions,
): Promise<void> {
  const [operation] = group;
  switch (operation.type) {
    case 'insert-data':
    case 'delete-data':
      return changeData(group as DataOperation[], transaction);
    case 'modify':
      return modify(operation, transaction, options);
    case 'load':
      return load(operation, transaction, options);
    case 'create':
      if (await transaction.hasGraph(operation.graph)) throw existingGraph(operation.graph);
      return transaction.create(operation.graph);
    case 'clear':
    case 'drop':
      if (!['named', 'all'].includes(operation.target))
        await requireGraph(operation.target, transaction);
      return transaction.clear(operation.target, operation.type === 'clear');
    default:
      return transfer(operation, transaction);
  }
}

async function requireGraph(name: Term, transaction: SparkTransaction): Promise<void> {
  if (!(await transaction.hasGraph(name))) throw missingGraph(name);
}

async function transfer(
  { type, source, destination }: Of<'add' | 'move' | 'copy'>,
  transaction: SparkTransaction,
): Promise<void> {
  await requireGraph(source, transaction);
  if (source === destination) return;
  if (type !== 'add') await transaction.clear(destination, false);
  if (type === 'move') await transaction.rename(source, destination);
  else await transaction.copy(source, destination);
  await transaction.create(destination);
}

async function load(
  { source, destination }: Of<'load'>,
  transaction: SparkTransaction,
  options: SparkUpdateOptions,
): Promise<void> {
  const added = await options.fetchQuads(iriValue(source));
  if (destination !== DEFAULT_GRAPH) {
    const named = `SELECT 1 FROM (${added.quads}) WHERE g <> ${text(DEFAULT_GRAPH)} LIMIT 1`;
    if ((await transaction.workspace.rows(named)).length > 0) throw graphsInLoad(source);
    added.quads = `SELECT s, p, o, ${text(destination)} AS g FROM (${added.quads})`;
  }
  if (added.counts.size > 0) {
    const { documents } = added;
    transaction.snapshot = new SparkSnapshot({ ...transaction.snapshot.data, documents });
    await transaction.change({ added });
  }
  await transaction.create(destination);
}
