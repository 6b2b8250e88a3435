/** A plain list of edges or of nodes, as Gephi and GraphFrames write them, once it has been read as a table. */
import { blankNode, iri, tripleTerm, type Term } from '../../rdf/term.js';
import { rdf, RDFS } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { QuadcubeError, syntaxError } from '../../runtime/errors.js';
import { newIds } from '../../runtime/memory/buffers.js';
import type { FragmentBuilder } from '../../store/change/fragment.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { isAboutTerm } from '../read/document-terms.js';
import type { ReadOptions } from '../read/read-options.js';
import { quoted } from '../tables/raw-table.js';
import { literalsOf } from '../tables/rdf/table-terms.js';
import { countTexts, textAt, type Column, type Table } from '../tables/table.js';
import { Names } from './names.js';

const ENDS = [
  ['source', 'target'],
  ['src', 'dst'],
];
/** The columns that may name an edge's predicate. */
const KINDS = ['relationship', 'kind', 'type'];
const DIRECTION = /^(un)?directed$/i;

const isCalled = (name: string, header: string) => header.trim().toLowerCase() === name;

/** The headers of an edge's two ends, or that of a node's id. */
export function idHeaders(name: string, headers: string[]): string[] {
  const find = (wanted: string) => headers.find((header) => isCalled(wanted, header)) ?? [];
  const ends = ENDS.map((pair) => pair.flatMap(find));
  const pair = ends.find(({ length }) => length === 2);
  if (pair) return pair;
  // Edges may have an id too, after their ends. With one end misspelled, they are no nodes for that.
  const first = headers.find((header) => isCalled('id', header) || ends.flat().includes(header));
  if (first && isCalled('id', first)) return [first];
  const wanted =
    'A list of edges needs "source" and "target", or "src" and "dst", and one of nodes "id"';
  throw new QuadcubeError(
    'syntax',
    `${name} has the columns ${headers.map(quoted).join(', ')}. ${wanted}.`,
  );
}

/** Each edge gets an annotation with its other columns, so that no two rows become one. */
export function addList(table: Table, options: ReadOptions, builder: FragmentBuilder): void {
  const { dictionary, added } = builder;
  const { columns, lines } = table;
  const names = new Names(options.base, `${options.labelPrefix}n`);
  const graph = options.graph ? dictionary.intern(options.graph) : DEFAULT_GRAPH;
  const text = ({ values, codes }: Column, row: number) =>
    codes[row] ? textAt(values, codes[row]).trim() : '';

  const ids = idHeaders(
    options.name,
    columns.map(({ header }) => header),
  ).map((header) => columns.find((column) => column.header === header)!);
  const { direction, kind } = ids.length === 2 ? edgeColumns(columns) : {};
  const properties = columns
    .filter((column) => ![...ids, direction, kind].includes(column))
    .map(({ header, values, type, codes }) => ({
      header,
      codes,
      literalOf: literalsOf(dictionary, values, type),
      id: 0,
    }));
  const describe = (subject: number, row: number) => {
    for (const property of properties) {
      if (property.codes[row] === 0) continue;
      property.id ||= dictionary.intern(names.iri(property.header));
      added.push(subject, property.id, property.literalOf(property.codes[row]), graph);
    }
  };
  const nodeIn = (column: Column, row: number): Term => {
    const id = text(column, row);
    if (id === '') throw new QuadcubeError('syntax', `the row has no ${quoted(column.header)}`);
    return names.resource(id);
  };

  const [type, resource, reifies] = [rdf.type, `${RDFS}Resource`, rdf.reifies].map(iri);
  const say = (...triple: Term[]) => {
    const [s, p, o] = triple.map((term) => dictionary.intern(term));
    added.push(s, p, o, graph);
    return s;
  };
  const firstLines = newIds(countTexts(ids[0].values) + 1);
  const addNode = (row: number) => {
    const [node, code] = [nodeIn(ids[0], row), ids[0].codes[row]];
    if (firstLines[code])
      throw new QuadcubeError(
        'syntax',
        `line ${firstLines[code]} already has the node ${quoted(text(ids[0], row))}`,
      );
    firstLines[code] = lines[row];
    if (properties.some(({ codes }) => codes[row] !== 0)) describe(dictionary.intern(node), row);
    else say(node, type, resource);
  };
  let edges = 0;
  const addEdge = (row: number) => {
    const [source, target] = ids.map((column) => nodeIn(column, row));
    const predicate = kind && text(kind, row) ? names.iri(text(kind, row)) : names.plainEdge;
    const way = direction ? text(direction, row) : '';
    if (way && !DIRECTION.test(way))
      throw new QuadcubeError('syntax', `${quoted(way)} is neither "Directed" nor "Undirected"`);
    const isTwoWay = source !== target && /^un/i.test(way);
    for (const [s, o] of [[source, target], ...(isTwoWay ? [[target, source]] : [])]) {
      say(s, predicate, o);
      const reifier = blankNode(`${options.labelPrefix}e${++edges}`);
      describe(say(reifier, reifies, tripleTerm(s, predicate, o)), row);
    }
  };
  for (let row = 0; row < table.rows; row++) {
    if ((row & 0x3ff) === 0) checkBudget();
    try {
      (ids.length === 2 ? addEdge : addNode)(row);
    } catch (error) {
      throw isAboutTerm(error)
        ? syntaxError(error.message, options.name, { line: lines[row] })
        : error;
    }
  }
}

/** To Gephi, `Type` says whether an edge is directed. To others it says what kind of edge it is. */
function edgeColumns(columns: Column[]): { direction?: Column; kind?: Column } {
  const called = (name: string) =>
    columns.find(({ header, type }) => type === 'string' && isCalled(name, header));
  const type = called('type');
  let direction: Column | undefined;
  for (let code = 1; type && !direction && code <= countTexts(type.values); code++)
    if (DIRECTION.test(textAt(type.values, code).trim())) direction = type;
  return { direction, kind: KINDS.map(called).find((column) => column && column !== direction) };
}
