/** A dataset remembers that its cube was updated, so that only then do tables look for misplaced facts. */
import { iri } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import { fromStored, toStored } from '../../store/dataset-settings.js';
import { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermTable, type TermTableData } from '../../store/dictionary/term-table.js';
import type { SnapshotData } from '../../store/snapshot.js';
import type { Written } from './writer.js';

const defined = new WeakMap<TermTableData[], boolean>();

/** The same update of `current`, with that setting if it is the first. */
export function notingCube<Update extends Written | undefined>(
  current: SnapshotData,
  update: Update,
): Update {
  if (!update || !mayHaveDefinition(current) || current.settings?.cube) return update;
  const settings = toStored({ ...fromStored(current.settings), cube: { updated: true } });
  const written: Written = update;
  if ('snapshot' in written) return { ...update, settings };
  return written.change ? { ...update, change: { ...written.change, settings } } : update;
}

function mayHaveDefinition({ layers }: SnapshotData): boolean {
  if (!defined.has(layers)) {
    const dictionary = new Dictionary(layers.map((layer) => new TermTable(layer)));
    defined.set(layers, dictionary.find(iri(qc.definition)) !== 0);
  }
  return defined.get(layers)!;
}
