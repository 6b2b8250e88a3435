/** From the types and values that the embedded reader gave a digest, to those of all the file's cells. */
import { fingerprintsOf } from '../../../formats/tables/rdf/fingerprints.js';
import { keyTexts } from '../../../formats/tables/rdf/key-texts.js';
import { textAt, type Table, type TableSettings } from '../../../formats/tables/table.js';
import { textReader } from '../../../formats/tables/text-set.js';
import { lexicalAs } from '../../../formats/tables/typing/value.js';
import { choose, NO_STRING, type Case } from '../../expressions/syntax.js';
import type { Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import type { FileCells, KeyTypes } from '../tables/file-cells.js';
import { keyTextSql } from '../tables/terms.js';
import { cellHash, contentHash, HALVES, startOf } from './content-hash.js';
import type { Digest } from './digest.js';
import { Untrusted, type RawRows } from './raw-rows.js';
import { valueSql } from './spellings.js';

/** A file whose digest has been typed. */
export interface Typed {
  file: RawRows;
  digest: Digest;
  /** Each row's place in the typed table, by its number. */
  places: Map<number, number>;
  /** For each typed column, its place in the file. One with neither header nor value is none. */
  written: number[];
}

/** Distrusts a column in which the executors would not give a class the values that its examples got. */
export function requireUsualValues(
  { file, digest, places, written }: Typed,
  table: Table,
  settings: TableSettings,
) {
  table.columns.forEach(({ header, type, values, codes }, i) => {
    for (const { raw, n, spelling, lexical } of digest.cells[written[i]]) {
      if (!spelling) continue;
      const code = codes[places.get(n)!];
      const isText = spelling === 'word' || spelling === 'code';
      const expected =
        type === 'string'
          ? raw
          : isText
            ? undefined
            : lexicalAs({ type: spelling, lexical: lexical! }, type);
      const isUsual =
        valueSql(spelling, file.columns[written[i]], type) !== undefined &&
        settings.columns?.[header]?.format === undefined &&
        expected === (code === 0 ? undefined : textAt(values, code));
      // With a type, `no` is a boolean and `12 kg` a number, so a few cells no longer speak for a class.
      const declared = settings.columns?.[header]?.type ?? 'string';
      if (!isUsual || (declared !== 'string' && isText))
        throw new Untrusted(`its column "${header}" has many different cells in a rare spelling`);
    }
  });
}

export async function typedCells(
  typed: Typed,
  table: Table,
  keyTypes: KeyTypes,
  workspace: Workspace,
): Promise<FileCells> {
  const { file, digest, written } = typed;
  const known = await workspace.upload(knownValues(typed, table, keyTypes));
  let joined = `SELECT /*+ BROADCAST(known) */ n, c, raw, value, ${HALVES.map((half) => `bigint(${half}) AS ${half}`).join()}
    FROM (${file.cells}) LEFT JOIN (SELECT int(c) AS c, * EXCEPT (c) FROM ${known}) known USING (c, raw)`;
  let hashes = joined;
  if (digest.spelling) {
    const values = new Map<Sql, Sql[]>();
    const keys = new Map<Sql, Sql[]>();
    const note = (cases: Map<Sql, Sql[]>, result: Sql, condition: Sql) =>
      cases.set(result, [...(cases.get(result) ?? []), condition]);
    table.columns.forEach(({ header, type }, i) => {
      const c = written[i];
      for (const spelling of new Set(digest.cells[c].flatMap((cell) => cell.spelling ?? []))) {
        note(
          values,
          valueSql(spelling, file.columns[c], type)!,
          `c = ${c} AND spelling = '${spelling}'`,
        );
        note(keys, keyTextSql('value', type, keyTypes(header)), `c = ${c}`);
      }
    });
    const cases = (all: Map<Sql, Sql[]>) =>
      [...all].map(([result, conditions]): Case => [[...new Set(conditions)].join(' OR '), result]);
    const converted =
      await workspace.materialize(`SELECT n, c, ${HALVES.join()}, coalesce(value, ${choose(cases(values), NO_STRING)}) AS value
      FROM (SELECT *, IF(low IS NULL, ${digest.spelling}, NULL) AS spelling FROM (${joined}))`);
    joined = `SELECT * FROM ${converted}`;
    const halves = HALVES.map((name, half) => {
      const starts = file.columns.map((_, c) =>
        startOf(table.columns[written.indexOf(c)]?.header ?? '', half),
      );
      return `coalesce(${name}, ${cellHash('key', `array(${starts.join()})[c]`, half)}) AS ${name}`;
    });
    hashes = `SELECT n, ${halves.join(', ')} FROM (
      SELECT *, IF(low IS NULL, ${choose(cases(keys), NO_STRING)}, NULL) AS key FROM ${converted} WHERE value IS NOT NULL)`;
  }
  const place = `array(${file.columns.map((_, c) => written.indexOf(c)).join()})[c]`;
  return {
    rows: file.rows,
    cells: `SELECT n, ${place} AS c, value FROM (${joined}) WHERE value IS NOT NULL`,
    lineOf: (n) => file.line + n - 1,
    contentHash: () => contentHash(hashes, file.rows, workspace),
  };
}

/** For each cell of the digest: its column, raw text, value or NULL, and hash. */
function knownValues({ digest, places, written }: Typed, table: Table, keyTypes: KeyTypes) {
  const known: Record<string, (string | null)[]> = { c: [], raw: [], value: [], low: [], high: [] };
  table.columns.forEach((column, i) => {
    const textOf = textReader(column.values);
    const prints = fingerprintsOf({ rows: table.rows, columns: [column] }, () =>
      keyTexts(column, keyTypes(column.header)),
    );
    for (const { c, raw, n } of digest.cells[written[i]]) {
      const row = places.get(n)!;
      known.c.push(String(c));
      known.raw.push(raw);
      known.value.push(column.codes[row] === 0 ? null : textOf(column.codes[row]));
      HALVES.forEach((name, half) => known[name].push(String(prints[half][row])));
    }
  });
  return known;
}
