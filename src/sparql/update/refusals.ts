/** Why an update fails, on every back end. */
import type { Term } from '../../rdf/term.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { DatasetClause } from '../algebra/algebra.js';
import type { UpdateOperation } from '../algebra/update.js';

/** `dataset` is what the request gives beside its text. */
export function checkDatasetGiven(operations: UpdateOperation[], dataset?: DatasetClause): void {
  const namesGraphs = (operation: UpdateOperation) =>
    operation.type === 'modify' && (operation.dataset ?? operation.with);
  if (!dataset || !operations.some(namesGraphs)) return;
  const problem =
    'An update with USING, USING NAMED or WITH cannot also be given its graphs as parameters.';
  throw new QuadcubeError('syntax', problem);
}

export const missingGraph = (name: Term): QuadcubeError =>
  new QuadcubeError('not-found', `There is no graph ${name}.`);

export const existingGraph = (name: Term): QuadcubeError =>
  new QuadcubeError('conflict', `The graph ${name} exists already.`);

export const graphsInLoad = (source: Term): QuadcubeError =>
  new QuadcubeError(
    'invalid',
    `${source} has named graphs, so it cannot be loaded INTO one graph.`,
  );

/** Whether SILENT lets the request go on. */
export function isForgiven(operation: UpdateOperation, error: unknown): boolean {
  if (!('silent' in operation && operation.silent && error instanceof QuadcubeError)) return false;
  return error.code !== 'cancelled' && error.code !== 'limit';
}
