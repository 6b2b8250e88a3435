/** The two files that Neo4j's importer takes. */
import { stringify } from 'csv-stringify/sync';
import type { ByteWriter } from '../../write/byte-writer.js';
import { Columns, type Column } from './columns.js';
import { escapeParentheses, ID_NAME } from '../csv-header.js';
import { guard } from '../formula-guard.js';
import type { GraphEdge, GraphNode, GraphView } from './graph-view.js';
import { ARRAY_DELIMITER, JSON_MARK, jsonArray } from '../keys.js';
import { NEO4J_TYPES, STRING } from '../value-types.js';

/** Rows are written some at a time, up to about this many cells. */
const CELLS_A_STEP = 1 << 15;

const NODE_SYNTAX = { types: NEO4J_TYPES, unfitKey: /^(uri|labels|labelV)$|[{}()^]/i };
const EDGE_SYNTAX = { types: NEO4J_TYPES, unfitKey: /^graph$|[{}()^]/i };

type Row = (string | undefined)[];

const same = (text: string) => text;
const rowsText = (rows: Row[]) => stringify(rows, { quoted_match: /^$|[;\t]/ });

/** Neo4j's arrays have no escapes. */
const isJson = ({ isArray, defiesDelimiter }: Column) => isArray && defiesDelimiter;

export function* writeNodes(view: GraphView, out: ByteWriter, raw: boolean): Generator<void> {
  const columns = new Columns(view, view.nodes(), NODE_SYNTAX);
  const firstCells = ({ id, labels }: GraphNode) => [id, labels.join(ARRAY_DELIMITER)];
  const table = { firstFields: [`${ID_NAME}:ID`, ':LABEL'], firstCells, columns };
  yield* writeTable(view.nodes(), table, out, raw);
}

export function* writeEdges(view: GraphView, out: ByteWriter, raw: boolean): Generator<void> {
  const columns = new Columns(view, view.annotatedEdges(), EDGE_SYNTAX);
  const firstFields = [':START_ID', ':END_ID', ':TYPE', 'graph:string'];
  const firstCells = ({ source, target, type, graph }: GraphEdge) => [source, target, type, graph];
  yield* writeTable(view.edges(), { firstFields, firstCells, columns }, out, raw);
}

interface Table<Owner> {
  /** What stands before the properties. */
  firstFields: string[];
  firstCells: (owner: Owner) => Row;
  columns: Columns;
}

function* writeTable<Owner extends GraphNode | GraphEdge>(
  batches: Iterable<Owner[]>,
  { firstFields, firstCells, columns }: Table<Owner>,
  out: ByteWriter,
  raw: boolean,
): Generator<void> {
  const cell = raw ? same : guard;
  const header = [...firstFields, ...columns.all.map(fieldOf)];
  out.text(rowsText([header.map(cell)]));

  const rowOf = (owner: Owner) => {
    const row: Row = firstCells(owner).map((text) => (text ? cell(text) : undefined));
    row.length = header.length;
    for (const [column, texts] of columns.textsOf(owner)) {
      const text = isJson(column) ? jsonArray(texts, STRING) : texts.join(ARRAY_DELIMITER);
      const isNumber = column.type !== STRING && Number.isFinite(Number(text));
      row[firstFields.length + column.index] = isNumber ? text : cell(text);
    }
    return row;
  };
  const step = Math.ceil(CELLS_A_STEP / header.length);
  for (const owners of batches) {
    // A batch without a row is a step too, so that a long search for one can be stopped.
    for (let at = 0; at === 0 || at < owners.length; at += step) {
      yield out.text(rowsText(owners.slice(at, at + step).map(rowOf)));
    }
  }
}

function fieldOf(column: Column): string {
  const key = escapeParentheses(column.key);
  if (isJson(column)) return `${key}${JSON_MARK}:string`;
  return `${key}:${column.type.name}${column.isArray ? '[]' : ''}`;
}
