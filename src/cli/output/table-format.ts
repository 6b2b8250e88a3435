import { formatOfName, RESULT_FORMATS } from '../../formats/formats.js';
import { parseTable, type TableInput } from '../../olap/table/planning/request.js';
import {
  formatNameOf,
  isForPeople,
  RESULT_NAMES,
  unknownFormat,
  type AnswerFormat,
} from './choose-format.js';
import { cubeTableOf } from './cube-table.js';
import type { Destination } from './destination.js';

export interface TableFormat extends AnswerFormat {
  /** What to ask for. People get labels, unless they decline them. */
  table: TableInput;
}

export function chooseTableFormat(
  table: TableInput,
  format: string | undefined,
  destination: Destination,
): TableFormat {
  if (isForPeople(format, destination)) {
    const labelled = { ...(!table.facts && !table.cells && { labels: true }), ...table };
    return {
      table: labelled,
      options: { resultFormat: 'tsv' },
      present: (output, prefixes) =>
        cubeTableOf(output, parseTable(labelled), { ...prefixes, ...table.prefixes }),
    };
  }
  const resultFormat = formatOfName(RESULT_FORMATS, formatNameOf(format, destination) ?? 'json');
  if (!resultFormat) throw unknownFormat(format, destination, RESULT_NAMES);
  return { table, options: { resultFormat }, present: (output) => output };
}
