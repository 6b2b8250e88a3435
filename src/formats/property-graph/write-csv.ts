/** The two files that Neo4j's importer takes. */
import { stringify } from 'csv-stringify/sync';
import type { ByteWriter } from '../write/byte-writer.js';
import { Columns, type Column } from './columns.js';
import { escapeParentheses, ID_NAME } from './csv-header.js';
import { guard } from './formula-guard.js';
import type { GraphNode, GraphView } from './graph-view.js';
import { ARRAY_DELIMITER, JSON_MARK, jsonArray } from './keys.js';
import { NEO4J_TYPES, STRING } from './value-types.js';

/** Rows are written some at a time, up to about this many cells. */
const CELLS_A_STEP = 1 << 15;

const SYNTAX = { types: NEO4J_TYPES, unfitKey: /^(uri|labels|labelV)$|[{}()^]/i };

type Row = (string | undefined)[];

const same = (text: string) => text;
const rowsText = (rows: Row[]) => stringify(rows, { quoted_match: /^$|[;\t]/ });

/** Neo4j's arrays have no escapes. */
const isJson = ({ isArray, defiesDelimiter }: Column) => isArray && defiesDelimiter;

export function* writeNodes(view: GraphView, out: ByteWriter, raw: boolean): Generator<void> {
  const cell = raw ? same : guard;
  const columns = new Columns(view, SYNTAX);
  const header = [`${ID_NAME}:ID`, ':LABEL', ...columns.all.map(fieldOf)];
  out.text(rowsText([header.map(cell)]));

  const rowOf = (node: GraphNode) => {
    const row: Row = new Array<undefined>(header.length);
    row[0] = cell(node.id);
    if (node.labels.length > 0) row[1] = cell(node.labels.join(ARRAY_DELIMITER));
    for (const [column, texts] of columns.textsOf(node)) {
      const text = isJson(column) ? jsonArray(texts, STRING) : texts.join(ARRAY_DELIMITER);
      const isNumber = column.type !== STRING && Number.isFinite(Number(text));
      row[2 + column.index] = isNumber ? text : cell(text);
    }
    return row;
  };
  const step = Math.ceil(CELLS_A_STEP / header.length);
  for (const nodes of view.nodes()) {
    for (let at = 0; at < nodes.length; at += step) {
      yield out.text(rowsText(nodes.slice(at, at + step).map(rowOf)));
    }
  }
}

function fieldOf(column: Column): string {
  const key = escapeParentheses(column.key);
  if (isJson(column)) return `${key}${JSON_MARK}:string`;
  return `${key}:${column.type.name}${column.isArray ? '[]' : ''}`;
}

export function* writeEdges(view: GraphView, out: ByteWriter, raw: boolean): Generator<void> {
  const cell = raw ? same : guard;
  out.text(':START_ID,:END_ID,:TYPE,graph:string\n');
  for (const edges of view.edges()) {
    const rows = edges.map(({ source, target, type, graph }) => [
      ...[source, target, type].map(cell),
      graph && cell(graph),
    ]);
    yield out.text(rowsText(rows));
  }
}
