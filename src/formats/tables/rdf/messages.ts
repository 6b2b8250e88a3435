/** What loading says of a table's rows, keys and links, on either back end. */
import type { Warning } from '../../../rdf/warnings.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import type { TableDescription } from '../description.js';
import { LOAD_ANEW } from './held/load-anew.js';

export const LINKS_WITHOUT_TARGET = 'links-without-target';

type WarningKind = Pick<Warning, 'code' | 'message'>;

export interface LinkColumn {
  table: TableDescription;
  header: string;
  target: TableDescription;
}

export function linksWithoutTarget({ table, header, target }: LinkColumn): WarningKind {
  const problem = `The column "${header}" of ${table.name} has values that are no key of ${target.name}`;
  const message = `${problem}. Each links to a node that has nothing but its key.`;
  return { code: LINKS_WITHOUT_TARGET, message };
}

export function keyReadAsMissing({ table, header, target }: LinkColumn): WarningKind {
  const problem = `A key of ${target.name} is a word that means no value in a link, such as the column "${header}" of ${table.name}`;
  const message = `${problem}. To keep it there, set "missing" of ${table.name} to [].`;
  return { code: 'key-read-as-missing', message };
}

export function alreadyLoaded({ name }: TableDescription, file: string): Warning {
  const message = `The table ${name} has all rows of a file already, so that file adds nothing.`;
  return { code: 'already-loaded', message, count: 1, example: file };
}

export function equalRows(
  { name, key }: TableDescription,
  file: string,
  rows: { count: number; line: number },
): Warning {
  const outcome =
    key === undefined
      ? `They count as further facts. Load a later export of the same data ${LOAD_ANEW}.`
      : 'They have the same keys, so only the other rows were added.';
  const message = `Rows of ${file} equal rows that the table ${name} has already. ${outcome}`;
  return { code: 'equal-rows', message, count: rows.count, example: `line ${rows.line}` };
}

export function keylessRow(file: string, line: number, key: string): QuadcubeError {
  const message = `The row on line ${line} of ${file} has no value in its key, "${key}".`;
  return new QuadcubeError('invalid', message, { line });
}

export function readOtherwise({ name }: TableDescription, file: string): QuadcubeError {
  const problem = `The table ${name} holds the rows of ${file} as other settings read them, so they would count twice`;
  return new QuadcubeError('invalid', `${problem}. Load into a new dataset, or ${LOAD_ANEW}.`);
}

/** The `earlier` row has no file if the dataset holds it. */
export function repeatedKey(
  { name, key }: TableDescription,
  value: string,
  { file, line }: { file?: string; line: number },
  earlier: { file?: string; line: number; isSame: boolean },
): QuadcubeError {
  const where = earlier.isSame
    ? `is repeated in ${file}, on line ${earlier.line} and line ${line}`
    : earlier.file === undefined
      ? `on line ${line} of ${file} is repeated: the table ${name} holds a different row with it`
      : `is repeated with different rows, on line ${earlier.line} of ${earlier.file} and line ${line} of ${file}`;
  const message = `The key ${JSON.stringify(value)} ${where}. Each row needs its own value in "${key}".`;
  return new QuadcubeError('invalid', message, { line });
}

/** For a held row without a `value` in its new key, or for two with the same. */
export function unfitKey({ name, key }: TableDescription, rows: string[], value?: string) {
  const problem =
    value === undefined
      ? `the row ${rows[0]} has no value in it`
      : `${JSON.stringify(value)} is repeated, in the rows ${rows.join(' and ')}`;
  return new QuadcubeError('invalid', `"${key}" cannot be the key of ${name}: ${problem}.`);
}

export function missingKey({ name, key }: TableDescription): QuadcubeError {
  const problem = `"missing" would leave a row of ${name} without a value in its key`;
  return new QuadcubeError('invalid', `${problem}, "${key}".`);
}

export function missingChangesType({ name }: TableDescription, header: string): QuadcubeError {
  const problem = `"missing" would change the type of the column "${header}" of ${name}, which is held as text`;
  return new QuadcubeError('invalid', `${problem}. Load it again ${LOAD_ANEW}.`);
}
