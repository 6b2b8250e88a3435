/** A suggestion for what a snapshot holds: its tables if it has any, else a Data Cube, else a class. */
import { storedTables } from '../../formats/tables/description.js';
import { readHeldTable } from '../../formats/tables/rdf/held/held-table.js';
import type { Snapshot } from '../../store/snapshot.js';
import { draftFromDataCube } from './data-cube/draft-data-cube.js';
import type { Draft } from './draft.js';
import { draftFromClasses } from './rdf/draft-class.js';
import { Triples } from './rdf/triples.js';
import { draftFromTables } from './tables/draft-tables.js';

export function draftFromSnapshot(snapshot: Snapshot): Draft {
  const tables = storedTables(snapshot);
  if (tables.length > 0) {
    return draftFromTables(
      tables.map((held) => ({
        name: held.name,
        files: [],
        table: readHeldTable(snapshot, held, tables),
        held,
      })),
    );
  }
  const triples = new Triples(snapshot);
  const draft = draftFromDataCube(triples) ?? draftFromClasses(triples);
  return { ...draft, prefixes: triples.prefixesIn(draft) };
}
