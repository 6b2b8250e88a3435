import type { Term } from '../../rdf/term.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { dropRepeats } from '../../runtime/arrays/sort.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import type { Contexts } from '../cube/contexts.js';
import { FactTable } from '../rows/fact-table.js';
import { batchesOf, WHOLE } from '../rows/quad-batches.js';

/** Looks up individuals' values of one property in the knowledge of a module. */
export class PropertyValues {
  readonly table: FactTable;
  private readonly rows = new IdList();

  constructor(
    { dictionary, tensor }: Snapshot,
    property: Term,
    private readonly contexts: Contexts,
    accepts?: (value: number) => boolean,
  ) {
    const batches = batchesOf(tensor.slice(dictionary.find(property)), WHOLE);
    const valueOf = accepts && ((value: number) => (accepts(value) ? value : ABSENT));
    this.table = FactTable.read(batches, contexts.of, valueOf);
  }

  /** Sets `values` to the distinct ones that the module `graph` knows. */
  find(individual: number, graph: number, values: IdList): void {
    const { table, contexts, rows } = this;
    const context = contexts.of(graph);
    table.findRows(individual, context, contexts.above, rows);
    values.length = 0;
    for (let i = 0; i < rows.length; i++) {
      const row = rows.ids[i];
      if (contexts.sees(context, table.contexts[row])) values.push(table.values[row]);
    }
    if (values.length > 1) values.length = dropRepeats([values.view().sort()])[0].length;
  }
}
