/** The targets of links that have no row. Each is a node all the same, and states its key. */
import { iri, literal } from '../../../rdf/term.js';
import { qc, XSD } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import { checkBudget } from '../../../runtime/budget.js';
import { newIds } from '../../../runtime/memory/buffers.js';
import type { FragmentBuilder } from '../../../store/change/fragment.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { GraphScope } from '../../../store/quads/graph-scope.js';
import { matchQuads } from '../../../store/match/match.js';
import type { Snapshot } from '../../../store/snapshot.js';
import type { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { columnNamed, type TableDescription } from '../description.js';
import { countTexts, textAt, type Column, type ColumnType, type PackedTexts } from '../table.js';
import { packTexts } from './key-texts.js';
import { keyReadAsMissing, linksWithoutTarget } from './messages.js';
import { keyedNodesOf } from './table-terms.js';

export const keyTypeOf = (table: TableDescription): ColumnType | undefined =>
  columnNamed(table, table.key)?.type;

export const KEY_FORMS: Partial<Record<ColumnType, RegExp>> = {
  integer: /^(0|-?[1-9]\d*)$/,
  decimal: /^-?(0|[1-9]\d*)(\.\d+)?$/,
  double: /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]\d+)?$/,
  boolean: /^(true|false)$/,
  date: /^\d{4}-\d\d-\d\d$/,
  dateTime: /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d/,
};

export interface Link {
  table: TableDescription;
  header: string;
  target: TableDescription;
  /** The column's values as keys, and by their numbers how many rows have each. */
  keys: PackedTexts;
  uses: Uint32Array;
}

/** `held` marks rows that do not count. */
export function countUses({ codes, values }: Column, held?: Uint8Array): Uint32Array {
  const uses = newIds(countTexts(values) + 1);
  for (let row = 0; row < codes.length; row++) if (!held?.[row]) uses[codes[row]]++;
  return uses;
}

/** Gives each target that is not among `rows` its key, in the type of the other keys if it fits that. */
export function stateKeys(
  { dictionary, added }: FragmentBuilder,
  { table, header, target, keys, uses }: Link,
  rows: TupleIndex,
  graph: number,
): Warning[] {
  const keyType = keyTypeOf(target)!;
  const nodeOf = keyedNodesOf(dictionary, target, keys);
  let count = 0;
  let example: string | undefined;
  for (let code = 1; code < uses.length; code++) {
    if ((code & 0xfff) === 0) checkBudget();
    const node = uses[code] > 0 ? nodeOf(code) : 0;
    if (node === 0 || rows.has(node)) continue;
    const key = textAt(keys, code);
    const value = literal(key, XSD + (KEY_FORMS[keyType]?.test(key) ? keyType : 'string'));
    added.push(node, dictionary.intern(iri(qc.key)), dictionary.intern(value), graph);
    count += uses[code];
    example ??= key;
  }
  if (example === undefined) return [];
  return [{ ...linksWithoutTarget({ table, header, target }), count, example }];
}

/** `words` are those that the link's file read as no value. `NA` may be Namibia. */
export function keysTakenForMissing(
  dictionary: Dictionary,
  { table, header, target, uses }: Link,
  rows: TupleIndex,
  words: string[],
): Warning[] {
  const nodeOf = keyedNodesOf(
    dictionary,
    target,
    packTexts(words.length, (code) => words[code - 1]),
  );
  const example = words.find((_, i) => rows.has(nodeOf(i + 1)));
  if (example === undefined || uses[0] === 0) return [];
  return [{ ...keyReadAsMissing({ table, header, target }), count: uses[0], example }];
}

export function removeStatedKeys(
  { dictionary, tensor }: Snapshot,
  { removed }: FragmentBuilder,
  passes: (node: number) => boolean,
): void {
  const predicates = dictionary.find(iri(qc.key));
  if (predicates === 0) return;
  const wanted = { subjects: true, objects: true, graphs: true };
  for (const found of matchQuads(tensor, { size: 1, predicates }, GraphScope.ALL, wanted)) {
    found.subjects.forEach((node, i) => {
      if (passes(node)) removed.push(node, predicates, found.objects[i], found.graphs[i]);
    });
  }
}
