/** From tables to quads. Each task loads its code on first use, since most workers never need it. */
import type { TableDescription } from '../../../formats/tables/description.js';
import type { TablesToAdd } from '../../../formats/tables/rdf/plan-rows.js';
import type { RowRange } from '../../../formats/tables/rdf/write-rows.js';
import { NO_IDS } from '../../../runtime/memory/buffers.js';
import { FragmentBuilder, type Edit } from '../../../store/change/fragment.js';
import { QuadList } from '../../../store/change/quad-list.js';
import { Dictionary } from '../../../store/dictionary/dictionary.js';
import {
  TermTable,
  type TableOptions,
  type TermTableData,
} from '../../../store/dictionary/term-table.js';
import type { TaskContext } from '../../pool/worker/task-context.js';

export const tableRowTasks = {
  planRows: async (input: TablesToAdd, { snapshot }: TaskContext) =>
    (await import('../../../formats/tables/rdf/plan-rows.js')).planRows(snapshot, input),

  /** As `stage`. Without a layer so far, it begins one with this much `room`. */
  async writeRows(
    { range, growing, room }: { range: RowRange; growing?: TermTableData; room: TableOptions },
    { snapshot }: TaskContext,
  ) {
    const { writeRows } = await import('../../../formats/tables/rdf/write-rows.js');
    const layer = growing
      ? new TermTable(growing)
      : TermTable.createLayer(snapshot.dictionary.firstOverlayId, room);
    const dictionary = new Dictionary(snapshot.dictionary.layers, layer);
    const added = writeRows(dictionary, range);
    const edit: Edit = { moves: NO_IDS, removed: new QuadList().group(), added };
    return { growing: dictionary.overlay.data, edit };
  },

  async changeTables(wanted: TableDescription[], { snapshot }: TaskContext) {
    const { changeTables } = await import('../../../formats/tables/rdf/change-tables.js');
    const builder = new FragmentBuilder(snapshot.dictionary.fork());
    changeTables(snapshot, builder, wanted);
    return builder.finish();
  },

  checkHeldLinks: async (_: undefined, { snapshot }: TaskContext) =>
    (await import('../../../formats/tables/rdf/held/held-links.js')).checkHeldLinks(snapshot),
};
