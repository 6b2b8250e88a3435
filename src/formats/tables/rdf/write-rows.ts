/** From rows of a table to quads, column by column. */
import { iri, type Term } from '../../../rdf/term.js';
import { rdf, rdfs } from '../../../rdf/vocabulary.js';
import { checkBudget } from '../../../runtime/budget.js';
import { newIds } from '../../../runtime/memory/buffers.js';
import type { GroupedQuads } from '../../../store/change/quad-list.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { DEFAULT_GRAPH } from '../../../store/quads/slice.js';
import { temporaryIds } from '../../../runtime/memory/work-memory.js';
import { columnNamed, type TableDescription } from '../description.js';
import { countTexts, type ColumnType, type PackedTexts, type Table } from '../table.js';
import { rowNamespaceOf } from './names.js';
import { keyedNodesOf, literalsOf, numberedNodesOf, type TermOf } from './table-terms.js';

const MOST_RESERVED = 1 << 26;

/** What the rows of one file become. */
export interface RowPlan {
  description: TableDescription;
  table: Table;
  /** What names the rows: each value of the key column as a key, or the hash of the content. */
  names: PackedTexts | string;
  /** By header, for the columns that are links. */
  links: Map<string, { class: string; keys: PackedTexts }>;
  /** Marks the rows that the dataset has already. */
  held?: Uint8Array;
}

export interface RowRange {
  plan: RowPlan;
  from: number;
  to: number;
  graph?: Term;
}

/** The triples of one predicate. `codes` is for the range of rows, and 0 there is no triple. */
interface Property {
  iri: string;
  codes: Uint32Array;
  termOf: TermOf;
  /** The greatest code. */
  values: number;
}

export function nodesOf({ description, table, names }: RowPlan, dictionary: Dictionary): TermOf {
  if (typeof names === 'string') return numberedNodesOf(dictionary, description, names);
  const { codes } = columnNamed(table, description.key)!;
  const nodeOf = keyedNodesOf(dictionary, description, names);
  return (row) => nodeOf(codes[row]);
}

/** Enough for the terms of these plans, so that their layer need not grow. */
export function roomFor(plans: RowPlan[]): { terms: number; bytes: number } {
  const room = { terms: 1024, bytes: 1 << 16 };
  for (const { description, table, links, held } of plans) {
    if (held?.includes(1)) continue;
    room.terms += table.rows;
    room.bytes += table.rows * (rowNamespaceOf(description).length + 28);
    for (const { header, type, values } of table.columns) {
      if (links.has(header)) continue;
      room.terms += countTexts(values);
      room.bytes += values.bytes.length + countTexts(values) * (type === 'string' ? 2 : 56);
    }
  }
  return {
    terms: Math.min(room.terms, MOST_RESERVED),
    bytes: Math.min(room.bytes, 8 * MOST_RESERVED),
  };
}

/**
 * A table's values are distinct already, so they go straight into the commit's new layer, which is
 * the overlay of `dictionary`. A fragment would only have them looked up twice.
 */
export function writeRows(
  dictionary: Dictionary,
  { plan, from, to, graph }: RowRange,
): GroupedQuads {
  const rows = to - from;
  const nodeOf = nodesOf(plan, dictionary);
  const nodes = newIds(rows);
  for (let row = from; row < to; row++) if (!plan.held?.[row]) nodes[row - from] = nodeOf(row);

  const properties = propertiesOf(plan, from, to, dictionary)
    .map((property) => ({ ...property, size: countTriples(nodes, property.codes) }))
    .filter(({ size }) => size > 0);
  const added = newQuads(properties.map(({ size }) => size));
  const [subjects, objects, graphs] = added.columns;
  properties.forEach((property, i) => {
    checkBudget();
    added.predicates[i] = dictionary.intern(iri(property.iri));
    fillTriples(nodes, property, subjects, objects, added.starts[i]);
  });
  const graphId = graph === undefined ? DEFAULT_GRAPH : dictionary.intern(graph);
  if (graphId !== DEFAULT_GRAPH) graphs.fill(graphId);
  return added;
}

function propertiesOf(
  { description, table, links }: RowPlan,
  from: number,
  to: number,
  dictionary: Dictionary,
): Property[] {
  const propertyOf = (header: string, property: string, type?: ColumnType): Property => {
    const { codes, values } = columnNamed(table, header)!;
    const link = links.get(header)!;
    return {
      iri: property,
      codes: codes.subarray(from, to),
      termOf: type
        ? literalsOf(dictionary, values, type)
        : keyedNodesOf(dictionary, link, link.keys),
      values: countTexts(values),
    };
  };
  const classOf = () => dictionary.intern(iri(description.class));
  return [
    { iri: rdf.type, codes: newIds(to - from).fill(1), termOf: classOf, values: 1 },
    ...description.columns.map(({ header, property, type, link }) =>
      propertyOf(header, property, link === undefined ? type : undefined),
    ),
    ...(description.label === undefined
      ? []
      : [propertyOf(description.label, rdfs.label, 'string')]),
  ];
}

function newQuads(sizes: number[]): GroupedQuads {
  const size = sizes.reduce((sum, each) => sum + each, 0);
  const head = 2 * sizes.length + 1;
  const words = temporaryIds(head + 3 * size);
  const starts = words.subarray(sizes.length, head);
  sizes.forEach((each, i) => (starts[i + 1] = starts[i] + each));
  const columns = [0, 1, 2].map((c) => words.subarray(head + c * size, head + (c + 1) * size));
  return { predicates: words.subarray(0, sizes.length), starts, columns };
}

function countTriples(nodes: Uint32Array, codes: Uint32Array): number {
  let count = 0;
  for (let row = 0; row < nodes.length; row++) if (nodes[row] !== 0 && codes[row] !== 0) count++;
  return count;
}

function fillTriples(
  nodes: Uint32Array,
  { codes, termOf, values }: Property,
  subjects: Uint32Array,
  objects: Uint32Array,
  at: number,
): void {
  const ids = newIds(values + 1);
  for (let row = 0; row < nodes.length; row++) {
    const code = codes[row];
    if (code === 0 || nodes[row] === 0) continue;
    subjects[at] = nodes[row];
    objects[at++] = ids[code] ||= termOf(code);
  }
}
