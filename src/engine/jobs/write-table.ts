/** Answers a table on a worker, and writes its rows as SPARQL results. */
import { RESULT_FORMATS, type ResultFormat } from '../../formats/formats.js';
import type { ByteWriter } from '../../formats/write/byte-writer.js';
import { createResultWriter } from '../../formats/write/results.js';
import { parseTable, type TableInput } from '../../olap/table/planning/request.js';
import { computeTable } from '../../olap/table/table.js';
import { refuseWarnings } from '../../rdf/warnings.js';
import { inSteps } from '../query/output/row-blocks.js';
import { openCursor } from '../pool/worker/sessions.js';
import type { TaskContext } from '../pool/worker/task-context.js';

export { prepareTables } from '../../olap/table/prepare.js';
export { parseTable };

export interface TableTask {
  session: number;
  request: TableInput;
  resultFormat: ResultFormat;
  strict: boolean;
}

export function writeTable(
  { session, request, resultFormat, strict }: TableTask,
  context: TaskContext,
) {
  const table = computeTable(context.snapshot, parseTable(request));
  const { variables, dictionary, warnings } = table;
  if (strict) refuseWarnings(warnings);
  function* produce(out: ByteWriter) {
    const writer = createResultWriter(resultFormat, dictionary, out, variables);
    for (const { columns, size } of inSteps([table], variables.length)) {
      yield writer.write(columns, size);
    }
    writer.end();
  }
  const { mediaType } = RESULT_FORMATS[resultFormat];
  return { ...openCursor(session, mediaType, produce, context), variables, warnings };
}
