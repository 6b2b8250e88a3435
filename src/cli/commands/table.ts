import { LineCounter, parseDocument } from 'yaml';
import { unlessAborted } from '../../runtime/deadline.js';
import { readText } from '../../formats/read/text/read-text.js';
import { tableOfFlags, TOTALS, type TableFlags } from '../../olap/table/planning/flags.js';
import { parseTable, type TableInput } from '../../olap/table/planning/request.js';
import { syntaxError } from '../../runtime/errors.js';
import { checkUsage, UsageError } from '../failure.js';
import type { Invocation, OutputFlags } from '../invocation.js';
import { refuseSecondStandardInput } from '../load-files.js';
import { hasSource, withSource } from '../open-data.js';
import { destinationOf } from '../output/destination.js';
import { warn } from '../output/messages.js';
import { chooseTableFormat } from '../output/table-format.js';

interface Flags extends OutputFlags, Omit<TableFlags, 'totals'> {
  totals?: string | true;
  file?: string;
  explain?: 'sparql';
}

export async function run(invocation: Invocation<Flags>): Promise<void> {
  const { operands, flags, configuration, signal } = invocation;
  const { totals, files } = splitTotals(flags.totals, operands);
  refuseSecondStandardInput([flags.file, ...files]);
  if (!hasSource(files, invocation))
    throw new UsageError('Name the cube: --cube with its definition, files, or --data.');
  const inFile = flags.file === undefined ? {} : await unlessAborted(readTable(flags.file), signal);
  const asked = checkUsage(() => {
    const given = tableOfFlags({ ...flags, totals });
    const table = { ...inFile, ...given, where: { ...inFile.where, ...given.where } };
    parseTable(table);
    return table;
  });
  const destination = await destinationOf(flags.output, signal);
  const format = flags.explain ? undefined : chooseTableFormat(asked, flags.format, destination);
  if (flags.explain && flags.format !== undefined)
    throw new UsageError('--explain prints a query, so it takes no --format.');

  await withSource(files, invocation, async (dataset) => {
    const { reasoning, timeout } = configuration;
    const options = { strict: flags.strict, reasoning, timeout, signal };
    if (!format)
      return destination.write([`${(await dataset.explainTable(asked, options)).trimEnd()}\n`]);
    const output = await dataset.serializeTable(format.table, { ...options, ...format.options });
    warn(output.warnings);
    return destination.write(format.present(output, dataset.describe().prefixes));
  });
}

/** In `--totals sales.csv`, the parser has taken a file for the flag's optional value. */
function splitTotals(given: Flags['totals'], files: string[]) {
  if (typeof given !== 'string' || TOTALS.has(given)) return { totals: given?.toString(), files };
  if (/^\w+$/.test(given))
    throw new UsageError(`--totals must stand alone, or be "cube", not "${given}".`);
  return { totals: 'true', files: [given, ...files] };
}

/** YAML, or JSON, which is YAML too. */
async function readTable(path: string): Promise<TableInput> {
  const lineCounter = new LineCounter();
  const document = parseDocument(await readText(path), { lineCounter, prettyErrors: false });
  const [error] = document.errors;
  if (error) {
    const { line, col: column } = lineCounter.linePos(error.pos[0]);
    throw syntaxError(error.message, path === '-' ? 'standard input' : path, { line, column });
  }
  const table: unknown = document.toJS();
  parseTable(table);
  return table as TableInput;
}
