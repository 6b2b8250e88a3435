/** https://www.w3.org/TR/sparql11-update/#updateLanguage */
import { iriValue, type Term } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import { loadingOnDemand } from '../../runtime/on-demand.js';
import type { UpdateOperation } from '../algebra/update.js';
import { modify, ONE_EMPTY_SOLUTION, type ModifyOptions } from './modify.js';
import { Quads } from './quads.js';
import {
  checkDatasetGiven,
  existingGraph,
  graphsInLoad,
  isForgiven,
  missingGraph,
} from './refusals.js';
import type { Transaction } from './transaction.js';

export interface UpdateOptions extends ModifyOptions {
  /** Fetches a document for LOAD, and gives each of its quads to `add`. */
  fetchQuads(
    url: string,
    add: (subject: Term, predicate: Term, object: Term, graph?: Term) => void,
  ): Promise<void>;
}

type Of<Type> = UpdateOperation & { type: Type };

/** Each operation sees what those before it did. If one throws, the transaction is to be dropped. */
export async function runUpdate(
  operations: UpdateOperation[],
  transaction: Transaction,
  options: UpdateOptions,
): Promise<void> {
  checkDatasetGiven(operations, options.dataset);
  for (const operation of operations) {
    checkBudget();
    transaction.beginOperation();
    for (const warning of operation.warnings ?? []) options.warn?.(warning);
    try {
      if (operation.type === 'load') await load(operation, transaction, options);
      // Only this operation is begun anew, so that none before it fetches or works twice.
      else await loadingOnDemand(() => run(operation, transaction, options));
    } catch (error) {
      // What SILENT forgives is thrown before the operation has changed anything.
      if (!isForgiven(operation, error)) throw error;
    }
  }
}

function run(
  operation: Exclude<UpdateOperation, { type: 'load' }>,
  transaction: Transaction,
  options: ModifyOptions,
): void {
  switch (operation.type) {
    case 'insert-data':
    case 'delete-data': {
      const [insert, remove] =
        operation.type === 'insert-data' ? [operation.quads, []] : [[], operation.quads];
      return modify(
        { type: 'modify', insert, delete: remove, pattern: ONE_EMPTY_SOLUTION },
        transaction,
        options,
      );
    }
    case 'modify':
      return modify(operation, transaction, options);
    case 'create':
      if (transaction.hasGraph(operation.graph)) throw existingGraph(operation.graph);
      return transaction.keepEmpty(operation.graph, true);
    case 'clear':
    case 'drop':
      return clear(operation.target, operation.type === 'clear', transaction);
    default:
      return transfer(operation, transaction);
  }
}

function requireGraph(name: Term, transaction: Transaction): void {
  if (!transaction.hasGraph(name)) throw missingGraph(name);
}

function clear(target: string, keepsGraphs: boolean, transaction: Transaction): void {
  let names = [target];
  if (target === 'named' || target === 'all') {
    const filled = Array.from(transaction.tensor.namedGraphs, (graph) =>
      transaction.dictionary.term(graph),
    );
    names = [...filled, ...transaction.emptyGraphs, ...(target === 'all' ? ['default'] : [])];
  } else requireGraph(target, transaction);
  transaction.clear(names.map((name) => transaction.graphId(name)));
  for (const name of names) transaction.keepEmpty(name, keepsGraphs);
}

function transfer(
  { type, source, destination }: Of<'add' | 'move' | 'copy'>,
  transaction: Transaction,
): void {
  requireGraph(source, transaction);
  if (source === destination) return;
  if (type !== 'add') transaction.clear([transaction.graphId(destination)]);
  transaction.copy(transaction.graphId(source), transaction.graphId(destination));
  transaction.keepEmpty(destination, true);
  if (type === 'move') clear(source, false, transaction);
}

async function load(
  { source, destination }: Of<'load'>,
  transaction: Transaction,
  options: UpdateOptions,
): Promise<void> {
  const quads = new Quads();
  await options.fetchQuads(iriValue(source), (subject, predicate, object, graph) => {
    if (graph && destination !== 'default') throw graphsInLoad(source);
    [subject, predicate, object].forEach((term, c) =>
      quads.columns[c].push(transaction.dictionary.intern(term)),
    );
    quads.columns[3].push(transaction.graphId(graph ?? destination));
  });
  transaction.add(quads);
  transaction.keepEmpty(destination, true);
}
