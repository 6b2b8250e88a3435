import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { columnNamed, type TableDescription } from '../description.js';
import { textAt } from '../table.js';
import { contentHash, fingerprintsOf } from './fingerprints.js';
import { readHeldTable } from './held/held-table.js';
import type { IdMap } from './id-map.js';
import { keyTexts } from './key-texts.js';
import { newlyMissing } from './held/newly-missing.js';
import { unfitKey } from './messages.js';
import { keyedNodesOf, numberedNodesOf } from './table-terms.js';

/** Enters in `nodes` what each held row is called under the key of `table`, or without one. */
export function renameRows(
  snapshot: Snapshot,
  dictionary: Dictionary,
  [old, table]: TableDescription[],
  nodes: IdMap,
): void {
  const held = readHeldTable(snapshot, old);
  const key = columnNamed(held, table.key);
  if (!key) {
    const nodeOf = numberedNodesOf(dictionary, table, contentHash(fingerprintsOf(held)));
    return held.nodes.forEach((node, row) => nodes.set(node, nodeOf(row)));
  }
  const isMissing = newlyMissing(old, table, key.header);
  const nodeOf = keyedNodesOf(dictionary, table, keyTexts(key));
  const taken = new TupleIndex();
  held.nodes.forEach((node, row) => {
    const code = key.codes[row];
    if (code === 0 || isMissing?.(textAt(key.values, code)))
      throw unfitKey(table, [dictionary.term(node)]);
    const renamed = nodeOf(code);
    const first = taken.add(renamed);
    if (first < row) {
      const both = [held.nodes[first], node].map((id) => dictionary.term(id));
      throw unfitKey(table, both, textAt(key.values, code));
    }
    nodes.set(node, renamed);
  });
}
