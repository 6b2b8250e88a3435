/** A table that a dataset holds, read back from its triples in whatever graphs they lie. */
import { iri, isLiteral, literalParts, type Term } from '../../../../rdf/term.js';
import { rdf } from '../../../../rdf/vocabulary.js';
import { checkBudget } from '../../../../runtime/budget.js';
import { newIds } from '../../../../runtime/memory/buffers.js';
import { GraphScope } from '../../../../store/quads/graph-scope.js';
import { matchQuads } from '../../../../store/match/match.js';
import type { Snapshot } from '../../../../store/snapshot.js';
import { ABSENT, TupleIndex } from '../../../../runtime/arrays/tuple-index.js';
import { storedTables, type ColumnDescription, type TableDescription } from '../../description.js';
import type { Column, Table } from '../../table.js';
import { packTexts } from '../key-texts.js';
import { rowNamespaceOf } from '../names.js';

/** A link's column holds the keys of its targets. The `lines` are the rows' numbers. */
export interface HeldTable extends Table {
  /** Each row's id, rising. */
  nodes: Uint32Array;
}

/** The ids of a table's rows in these graphs, rising. */
export function heldNodes(
  { dictionary, tensor }: Snapshot,
  table: Pick<TableDescription, 'class'>,
  scope = GraphScope.ALL,
): Uint32Array {
  const predicates = dictionary.find(iri(rdf.type));
  const objects = Uint32Array.of(dictionary.find(iri(table.class)));
  const nodes = new TupleIndex();
  if (predicates === 0 || objects[0] === 0) return nodes.column();
  const probes = { size: 1, predicates, objects };
  for (const { subjects, size } of matchQuads(tensor, probes, scope, { subjects: true }))
    nodes.addAll([subjects], size);
  return nodes.column().sort();
}

/** Where an update has given a row several values in one column, one of them stands for all. */
export function readHeldTable(
  snapshot: Snapshot,
  description: TableDescription,
  tables = storedTables(snapshot),
): HeldTable {
  const nodes = heldNodes(snapshot, description);
  const rows = TupleIndex.of(nodes);
  const columns = description.columns.map((column) => {
    const target = tables.find(({ name }) => name === column.link);
    return readColumn(snapshot, rows, column, target);
  });
  const lines = newIds(nodes.length, true);
  for (let row = 0; row < lines.length; row++) lines[row] = row + 1;
  return { rows: nodes.length, columns, lines, warnings: [], nodes };
}

/** The text of the cell that gave this object. `target` is the table that its column links to. */
export function cellText(term: Term, target: TableDescription | undefined): string {
  if (isLiteral(term)) return literalParts(term).lexical;
  const start = target && `<${rowNamespaceOf(target)}`;
  if (!start || !term.startsWith(start)) return term;
  try {
    return decodeURIComponent(term.slice(start.length, -1));
  } catch {
    return term;
  }
}

function readColumn(
  { dictionary, tensor }: Snapshot,
  rows: TupleIndex,
  { header, property, type }: ColumnDescription,
  target: TableDescription | undefined,
): Column {
  const codes = newIds(rows.size, true);
  const distinct = new TupleIndex();
  const predicates = dictionary.find(iri(property));
  const wanted = { subjects: true, objects: true };
  const batches =
    predicates === 0 ? [] : matchQuads(tensor, { size: 1, predicates }, GraphScope.ALL, wanted);
  for (const { subjects, objects, size } of batches) {
    checkBudget();
    for (let i = 0; i < size; i++) {
      const row = rows.find(subjects[i]);
      if (row !== ABSENT && codes[row] === 0) codes[row] = distinct.add(objects[i]) + 1;
    }
  }
  const ids = distinct.column();
  const values = packTexts(ids.length, (code) => cellText(dictionary.term(ids[code - 1]), target));
  return { header, type, values, codes };
}
