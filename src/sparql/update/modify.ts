import { Kind } from '../../rdf/kind.js';
import type { Warning } from '../../rdf/warnings.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, repeat } from '../../runtime/memory/buffers.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import type { Select } from '../algebra/algebra.js';
import type { Modify, QuadTemplate } from '../algebra/update.js';
import type { Batch } from '../batch.js';
import { templateColumns, wellFormedRows } from '../construct.js';
import { Execution, type ExecutionOptions } from '../execution.js';
import type { Runtime } from '../operators/operator.js';
import { Quads } from './quads.js';
import type { Transaction } from './transaction.js';
import { impliedGraphs, undeleted } from './undeleted.js';

export interface ModifyOptions extends ExecutionOptions {
  warn?: (warning: Warning) => void;
}

/** The pattern of INSERT DATA and DELETE DATA. */
export const ONE_EMPTY_SOLUTION: Select = {
  type: 'select',
  input: { type: 'values', variables: [], rows: [[]] },
  order: [],
  variables: [],
  distinct: false,
  offset: 0,
};

/** https://www.w3.org/TR/sparql11-update/#deleteInsert. The pattern is matched once, and all deletions come first. */
export function modify(operation: Modify, transaction: Transaction, options: ModifyOptions): void {
  const dataset = options.dataset ?? operation.dataset;
  const defaultGraphs =
    !dataset && operation.with ? [transaction.graphId(operation.with)] : undefined;
  const query = { form: 'select', pattern: operation.pattern, prefixes: {} } as const;
  const execution = new Execution(transaction, query, {
    ...options,
    dataset,
    defaultGraphs,
    dictionary: transaction.dictionary,
  });

  const [removed, added] = [new Quads(), new Quads()];
  for (const batch of execution.run()) {
    instantiate(operation.delete, batch, execution.runtime, removed);
    instantiate(operation.insert, batch, execution.runtime, added);
  }
  for (const warning of execution.warnings) options.warn?.(warning);
  transaction.remove(removed);
  const implied =
    operation.pattern !== ONE_EMPTY_SOLUTION && impliedGraphs(operation, transaction, options);
  if (implied)
    for (const warning of undeleted(removed, implied, transaction)) options.warn?.(warning);
  transaction.add(added);
}

function instantiate(template: QuadTemplate[], batch: Batch, runtime: Runtime, quads: Quads): void {
  const idsOf = templateColumns(batch, runtime);
  for (const { subject, predicate, object, graph } of template) {
    checkBudget();
    const triples = [subject, predicate, object].map(idsOf);
    const graphs = graph ? idsOf(graph) : repeat(DEFAULT_GRAPH, batch.size);
    const namesGraph = (kind: Kind) => kind === Kind.Iri || kind === Kind.BlankNode;
    const rows = wellFormedRows(triples, runtime).filter(
      (row) => !graph || namesGraph(runtime.dictionary.kind(graphs[row])),
    );
    quads.append([...triples, graphs].map((column) => gather(column, rows)));
  }
}
