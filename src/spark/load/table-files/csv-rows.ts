/** Has the executors split a CSV file in which each line is one row, and as wide as the header. */
import { isUnreadable } from '../../../engine/load/tables/file-reading.js';
import { Limits, type ReadLimits } from '../../../formats/read/limits.js';
import { cellText } from '../../../formats/tables/csv/cell-text.js';
import { findLayout, type Layout } from '../../../formats/tables/csv/find-layout.js';
import { messageOf } from '../../../runtime/errors.js';
import { matches } from '../../expressions/syntax.js';
import { text, type Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { numberedRecords, Untrusted, type RawRows, type SeenFile } from './raw-rows.js';

/** The embedded reader finds the layout in as many records, if they lie within a MiB. */
const [SAMPLED_LINES, SAMPLED_BYTES] = [202, 1_000_000];

export interface Lines {
  /** A SELECT of each line's `number` and its text `record`. */
  records: Sql;
  count: number;
  head: string[];
}

export async function csvLines(file: SeenFile, workspace: Workspace): Promise<Lines> {
  const { records, count } = await numberedRecords({ format: 'text' }, file, 'value', workspace);
  const first = await workspace.rows<{ number: number; line: string }>(
    `SELECT number, make_valid_utf8(record) AS line FROM (${records}) WHERE number <= ${2 * SAMPLED_LINES}`,
  );
  return {
    records,
    count,
    head: first.sort((a, b) => a.number - b.number).map(({ line }) => line),
  };
}

export async function csvRows(
  name: string,
  lines: Lines,
  given: { separator?: string; limits: Partial<ReadLimits> },
  workspace: Workspace,
): Promise<RawRows> {
  const layout = layoutOf(name, lines, given.separator);
  const separator = String.fromCharCode(layout.separator);
  const between = `\\x{${layout.separator.toString(16)}}`;
  const padding = [' ', '\t'].filter((character) => character !== separator).join('');
  const cell = `[${padding}]*+(?:"(?:[^"]++|"")*+"[${padding}]*+|(?!")[^${between}]*+)`;
  const isRow = matches('record', `^${cell}(?:${between}${cell}){${layout.width - 1}}+\\z`);
  const isEmpty = matches('record', `^[${between} \t"]*+\\z`);
  const longest = new Limits(name, given.limits).of('maxTermLength');
  const isText = `is_valid_utf8(record) AND NOT ${matches('record', String.raw`[\x00\x1a]`)} AND octet_length(record) < ${longest}`;
  const isBelow = `number >= ${layout.line}`;
  const [{ last, garbled, ragged }] = await workspace.rows<Record<string, number | null>>(
    `SELECT max(number) FILTER (WHERE NOT ${matches('record', `^[${between} \t]*+\\z`)}) AS last,
      min(number) FILTER (WHERE NOT (${isText})) AS garbled,
      min(number) FILTER (WHERE ${isBelow} AND (${isEmpty} OR NOT ${isRow})) AS ragged FROM (${lines.records})`,
  );
  if (garbled !== null) throw new Untrusted(`its line ${garbled} is no plain text in UTF-8`);
  if (ragged !== null && ragged <= last!)
    throw new Untrusted(`its line ${ragged} is not one row of ${layout.width} cells`);

  const written = `IF(contains(record, '"'),
    regexp_extract_all(concat(${text(separator)}, record), ${text(`${between}(${cell})`)}, 1),
    split(record, ${text(between)}, -1))`;
  const trimmed = (value: Sql) => `btrim(${value}, ${text(' \t')})`;
  const unquoted = `IF(startswith(cell, '"'), ${trimmed(`replace(substr(cell, 2, length(cell) - 2), '""', '"')`)}, cell)`;
  return {
    name,
    columns: layout.headers.map((header) => ({
      header,
      textOf: (raw) => cellText(Buffer.from(raw)),
    })),
    rows: Math.max(0, last! - layout.line + 1),
    cells: `SELECT * FROM (SELECT n, c, ${unquoted} AS raw FROM (
      SELECT number - ${layout.line - 1} AS n, c, ${trimmed('padded')} AS cell
      FROM (SELECT * FROM (${lines.records}) WHERE ${isBelow} AND number <= ${last})
      LATERAL VIEW posexplode(${written}) AS c, padded)) WHERE raw <> ''`,
    line: layout.line,
    separator,
    warnings: layout.warnings,
  };
}

function layoutOf(name: string, { head, count }: Lines, separator: string | undefined): Layout {
  const bytesOf = (lines: string[]) => Buffer.from(`${lines.join('\n')}\n`);
  let layout: Layout;
  try {
    layout = findLayout({ name, head: bytesOf(head), isWhole: head.length === count, separator });
  } catch (error) {
    if (!isUnreadable(error)) throw error;
    throw new Untrusted(`its header is in doubt (${messageOf(error).replace(/\.$/, '')})`);
  }
  const sampled = bytesOf(head.slice(0, layout.line + SAMPLED_LINES));
  if (layout.line > SAMPLED_LINES || sampled.length > SAMPLED_BYTES)
    throw new Untrusted('its first lines are too long to find the header in');
  return layout;
}
