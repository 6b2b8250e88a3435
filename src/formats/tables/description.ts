/** What a dataset knows of the tables that were loaded into it. It is a triple, so it survives export. */
import { QuadcubeError } from '../../runtime/errors.js';
import { iri, isAbsoluteIri, isLiteral, literalParts, type Term } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import { matchQuads } from '../../store/match/match.js';
import type { Snapshot } from '../../store/snapshot.js';
import { COLUMN_TYPES, type ColumnType, type TableSettings } from './table.js';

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
  /** What a definition said about how its files are written. Further files are read likewise. */
  settings?: Omit<TableSettings, 'linked' | 'key'>;
}

export function storedTables({ dictionary, tensor }: Snapshot): TableDescription[] {
  const probes = { size: 1, predicates: dictionary.find(iri(qc.table)) };
  if (probes.predicates === 0) return [];
  const texts = new Set<string>();
  for (const { objects } of matchQuads(tensor, probes, GraphScope.ALL, { objects: true })) {
    for (const object of objects) texts.add(dictionary.term(object));
  }
  return [...texts].sort().map((term) => {
    const table = parseDescription(term);
    if (table) return table;
    throw new QuadcubeError('invalid', `A value of <${qc.table}> describes no table: ${term}`);
  });
}

export function parseDescription(term: Term): TableDescription | undefined {
  try {
    const table = JSON.parse(isLiteral(term) ? literalParts(term).lexical : '') as TableDescription;
    return isDescription(table) ? table : undefined;
  } catch {
    return undefined;
  }
}

/** Any loaded file may state one, and its IRIs go into new triples. */
function isDescription({ name, class: type, columns, key, label }: TableDescription): boolean {
  const isColumn = ({ header, property, type }: ColumnDescription) =>
    typeof header === 'string' && isAbsoluteIri(property) && COLUMN_TYPES.includes(type);
  const isHeader = (given?: string) =>
    given === undefined || columns.some(({ header }) => header === given);
  const isNamed = typeof name === 'string' && isAbsoluteIri(type);
  return isNamed && columns.every(isColumn) && isHeader(key) && isHeader(label);
}

export function columnNamed<Column extends { header: string }>(
  { columns }: { columns: Column[] },
  header: string | undefined,
): Column | undefined {
  return columns.find((column) => column.header === header);
}
