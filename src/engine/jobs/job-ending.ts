/** What the results of a job have in common on every back end. */
import type { TableInput } from '../../olap/table/planning/request.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Output } from '../query/output/output.js';
import type { QueryOptions, SerializeOptions } from '../query/query-options.js';

/** What a job asks of its result. */
export interface JobEnding {
  query?: string;
  table?: TableInput;
  prefixes: Record<string, string>;
  strict?: boolean;
}

export async function answerJobQuery(
  result: {
    serializeQuery(query: string, options: QueryOptions & SerializeOptions): Promise<Output>;
  },
  { query, prefixes, strict }: JobEnding,
  options: QueryOptions & SerializeOptions,
): Promise<Output> {
  if (query === undefined) throw new QuadcubeError('invalid', 'The job has no query.');
  return result.serializeQuery(query, { prefixes, strict, ...options });
}

/** The job's table, which may use the job's prefixes. */
export function tableOf({ table, prefixes }: JobEnding): TableInput | undefined {
  return table && { ...table, prefixes: { ...prefixes, ...table.prefixes } };
}

export const closedResult = (): QuadcubeError =>
  new QuadcubeError('not-found', 'The result of this job is closed.');
