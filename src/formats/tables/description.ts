/** What a dataset knows of the tables that were loaded into it. It is a triple, so it survives export. */
import { QuadcubeError } from '../../rdf/errors.js';
import { iri, isLiteral, literalParts } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import { GraphScope } from '../../store/graph-scope.js';
import { matchQuads } from '../../store/match.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { ColumnType } from './table.js';

/** Where new IRIs go unless the user says. It is no file's URL, so a moved file names the same rows. */
export const DEFAULT_BASE = 'http://quadcube.invalid/';

export interface ColumnDescription {
  header: string;
  /** An IRI. */
  property: string;
  type: ColumnType;
  /** The table whose rows its values are. */
  link?: string;
}

export interface TableDescription {
  name: string;
  /** An IRI. */
  class: string;
  columns: ColumnDescription[];
  /** Headers. */
  key?: string;
  label?: string;
}

export function storedTables({ dictionary, tensor }: Snapshot): TableDescription[] {
  const probes = { size: 1, predicates: dictionary.find(iri(qc.table)) };
  if (probes.predicates === 0) return [];
  const texts = new Set<string>();
  for (const { objects } of matchQuads(tensor, probes, GraphScope.ALL, { objects: true })) {
    for (const object of objects) texts.add(dictionary.term(object));
  }
  return [...texts].sort().map((term) => {
    try {
      const table = JSON.parse(
        isLiteral(term) ? literalParts(term).lexical : '',
      ) as TableDescription;
      if (typeof table.name === 'string' && Array.isArray(table.columns)) return table;
    } catch {
      // Refused below.
    }
    throw new QuadcubeError('invalid', `A value of <${qc.table}> describes no table: ${term}`);
  });
}
