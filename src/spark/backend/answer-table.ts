/** From a request for a table to the bytes of its answer. */
import { RESULT_FORMATS, type ResultFormat } from '../../formats/formats.js';
import { parseTable, type TableInput } from '../../olap/table/planning/request.js';
import { refuseWarnings } from '../../rdf/warnings.js';
import type { TableOutput } from '../../engine/query/table-options.js';
import { streamRows } from '../stream-rows.js';
import { computeSparkTable } from '../table/table.js';
import type { Lease } from './lease.js';
import { SparkOutput } from './output.js';
import { writeColumns, writeSolutions } from './write-rows.js';

export async function answerTable(
  request: TableInput,
  { resultFormat = 'json', strict = false }: { resultFormat?: ResultFormat; strict?: boolean },
  lease: Lease,
): Promise<{ output: TableOutput; variables: string[] }> {
  const { snapshot, workspace } = lease;
  const table = await computeSparkTable(snapshot, parseTable(request), workspace);
  const { variables, warnings } = table;
  if (strict) refuseWarnings(warnings);
  const chunks =
    'sql' in table
      ? writeSolutions(streamRows(table.sql, workspace), resultFormat, variables)
      : writeColumns(table, resultFormat);
  const output = await SparkOutput.open(RESULT_FORMATS[resultFormat].mediaType, chunks, lease);
  return { output: Object.assign(output, { warnings }), variables };
}
