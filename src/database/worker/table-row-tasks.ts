/** From tables to quads. Each task loads its code on first use, since most workers never need it. */
import type { TableDescription } from '../../formats/tables/description.js';
import type { TablesToAdd } from '../../formats/tables/rdf/plan-rows.js';
import type { RowRange } from '../../formats/tables/rdf/write-rows.js';
import { FragmentBuilder } from '../../store/change/fragment.js';
import type { TaskContext } from './task-context.js';

export const tableRowTasks = {
  planRows: async (input: TablesToAdd, { snapshot }: TaskContext) =>
    (await import('../../formats/tables/rdf/plan-rows.js')).planRows(snapshot, input),

  writeRows: async (range: RowRange) =>
    (await import('../../formats/tables/rdf/write-rows.js')).writeRows(range),

  async changeTables(wanted: TableDescription[], { snapshot }: TaskContext) {
    const { changeTables } = await import('../../formats/tables/rdf/change-tables.js');
    const builder = new FragmentBuilder(snapshot.dictionary.fork());
    changeTables(snapshot, builder, wanted);
    return builder.finish();
  },

  checkHeldLinks: async (_: undefined, { snapshot }: TaskContext) =>
    (await import('../../formats/tables/rdf/held-links.js')).checkHeldLinks(snapshot),
};
