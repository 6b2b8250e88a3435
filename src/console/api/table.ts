import type { Term } from '../terms/term.js';
import { datasetPath, request } from './request.js';
import type { Warning } from './shapes.js';
import { warningsOf } from './warnings.js';

/** The parameters of `GET /cube/table`. One may come several times. */
export type TableSearch = [name: string, value: string][];

export interface CubeTable {
  columns: string[];
  rows: Term[][];
  warnings: Warning[];
}

export function requestTable(dataset: string, search: TableSearch, signal: AbortSignal) {
  return request(datasetPath(dataset, '/cube/table'), { search, signal });
}

export async function fetchTable(
  dataset: string,
  search: TableSearch,
  signal: AbortSignal,
): Promise<CubeTable> {
  const response = await requestTable(dataset, [...search, ['format', 'tsv']], signal);
  const lines = (await response.text()).split('\n').slice(0, -1);
  const [head, ...rows] = lines.map((line) => line.split('\t'));
  return { columns: head.map((name) => name.slice(1)), rows, warnings: warningsOf(response) };
}
