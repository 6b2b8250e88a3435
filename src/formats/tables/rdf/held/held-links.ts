import type { Warning } from '../../../../rdf/warnings.js';
import { FragmentBuilder } from '../../../../store/change/fragment.js';
import { DEFAULT_GRAPH } from '../../../../store/quads/slice.js';
import type { Snapshot } from '../../../../store/snapshot.js';
import { TupleIndex } from '../../../../runtime/arrays/tuple-index.js';
import { storedTables } from '../../description.js';
import { heldNodes, readHeldTable } from './held-table.js';
import { countUses, stateKeys } from '../link-targets.js';

/** Warns of all links without a target that a dataset's tables have. */
export function checkHeldLinks(snapshot: Snapshot): Warning[] {
  const tables = storedTables(snapshot);
  const scratch = new FragmentBuilder(snapshot.dictionary.fork());
  return tables.flatMap((table) =>
    table.columns.flatMap((link) => {
      const target = tables.find(({ name }) => name === link.link);
      if (target?.key === undefined) return [];
      const [column] = readHeldTable(snapshot, { ...table, columns: [link] }, tables).columns;
      const { header, values: keys } = column;
      const rows = TupleIndex.of(heldNodes(snapshot, target));
      const uses = countUses(column);
      return stateKeys(scratch, { table, header, target, keys, uses }, rows, DEFAULT_GRAPH);
    }),
  );
}
