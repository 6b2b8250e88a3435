import type { Term } from '../terms/term.js';
import { curlCommand } from './curl.js';
import { datasetPath, request, urlOf } from './request.js';
import type { Warning } from './shapes.js';
import { warningsOf } from './warnings.js';

/** A key, or one of the members that share a key. */
export type MemberName = string | { key: string; label: string };
export type Condition =
  MemberName[] | { except: MemberName[] } | { from?: string; to?: string } | { contains: string };

/** The members that a condition names, to keep them or to leave them out. */
export const membersIn = (condition: Condition): MemberName[] =>
  Array.isArray(condition) ? condition : 'except' in condition ? condition.except : [];

export type MeasureRequest =
  string | { name: string; function: string; of?: string; pattern?: string };

/** The body of `POST /cube/table`. */
export interface TableRequest {
  by?: string[];
  measures?: MeasureRequest[];
  where?: Record<string, Condition>;
  totals?: boolean;
  across?: number;
  labels?: boolean;
  facts?: boolean;
  cells?: boolean;
  limit?: number;
  offset?: number;
}

export interface CubeTable {
  columns: string[];
  rows: Term[][];
  warnings: Warning[];
}

export function requestTable(
  dataset: string,
  table: TableRequest,
  search: Record<string, string>,
  signal?: AbortSignal,
): Promise<Response> {
  const headers = { 'Content-Type': 'application/json' };
  const options = { method: 'POST', headers, body: JSON.stringify(table), search, signal };
  return request(datasetPath(dataset, '/cube/table'), options);
}

export async function fetchTable(
  dataset: string,
  table: TableRequest,
  signal: AbortSignal,
): Promise<CubeTable> {
  const response = await requestTable(dataset, table, { format: 'tsv' }, signal);
  const lines = (await response.text()).split('\n').slice(0, -1);
  const [head, ...rows] = lines.map((line) => line.split('\t'));
  return { columns: head.map((name) => name.slice(1)), rows, warnings: warningsOf(response) };
}

export const tableAsCurl = (dataset: string, table: TableRequest) =>
  curlCommand(urlOf(datasetPath(dataset, '/cube/table'), { format: 'csv' }), table);
