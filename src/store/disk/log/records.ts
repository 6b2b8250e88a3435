/** A record of a dataset's log is one change as JSON. Its terms are their canonical N-Triples text. */
import type { Term } from '../../../rdf/term.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { checkStored } from '../../dataset-settings.js';
import type { Change } from '../../delta/delta-writer.js';
import type { SnapshotData } from '../../snapshot.js';

/** In the order in which they are written. */
const FIELDS = [
  'quads',
  'addEmptyGraphs',
  'removeEmptyGraphs',
  'addPrefixes',
  'settings',
  'documents',
  'origin',
] satisfies (keyof Change)[];

/** Format 1 logged these whole. An upgraded folder keeps its logs, so such records may precede the others. */
interface WholeLists {
  emptyGraphs?: Term[];
  prefixes?: Record<string, string>;
}

export function encodeRecord(change: Change): Uint8Array {
  return Buffer.from(JSON.stringify(Object.fromEntries(FIELDS.map((key) => [key, change[key]]))));
}

/** The changes that follow the checkpoint `base` of a dataset. */
export function decodeRecords(name: string, base: SnapshotData, records: Uint8Array[]): Change[] {
  checkStored(name, base.settings);
  const decoder = new TextDecoder();
  let before: Required<WholeLists> = base;
  return records.map((record) => {
    const { emptyGraphs, prefixes, ...change } = JSON.parse(decoder.decode(record)) as Change &
      WholeLists;
    checkFields(name, change);
    checkStored(name, change.settings);
    if (emptyGraphs) {
      change.addEmptyGraphs = without(emptyGraphs, before.emptyGraphs);
      change.removeEmptyGraphs = without(before.emptyGraphs, emptyGraphs);
    }
    if (prefixes) {
      const news = Object.entries(prefixes).filter(([key, iri]) => before.prefixes[key] !== iri);
      change.addPrefixes = Object.fromEntries(news);
    }
    before = {
      emptyGraphs: emptyGraphs ?? before.emptyGraphs,
      prefixes: prefixes ?? before.prefixes,
    };
    return change;
  });
}

function checkFields(name: string, change: Change): void {
  const unknown = Object.keys(change).find((key) => !(FIELDS as string[]).includes(key));
  if (unknown === undefined) return;
  throw new QuadcubeError(
    'unsupported',
    `The log of the dataset "${name}" has a change with the unknown field "${unknown}". Use a newer Quadcube.`,
  );
}

function without(names: Term[], others: Term[]): Term[] {
  const excluded = new Set(others);
  return names.filter((name) => !excluded.has(name));
}
