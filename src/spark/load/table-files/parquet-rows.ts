/** Has the executors read a Parquet file whose columns are all of types that they spell as we do. */
import type { FileMetaData, SchemaElement } from 'hyparquet';
import { isUnreadable } from '../../../engine/load/tables/file-reading.js';
import { formatDouble, shortenFloat } from '../../../rdf/floating.js';
import { viewOf } from '../../../runtime/arrays/bytes.js';
import { rewrite } from '../../expressions/syntax.js';
import { fail, text, type Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { withoutTrailingZeros } from '../tables/terms.js';
import {
  numberedRecords,
  Untrusted,
  type RawRows,
  type SeenFile,
  type WrittenColumn,
} from './raw-rows.js';

/** The type that Spark is to read a column as, and the raw text of a value. */
interface Reading extends Pick<WrittenColumn, 'precision'> {
  as: Sql;
  spell: (value: Sql) => Sql;
}

const DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const USUAL_FOOTER = 1 << 20;

export async function parquetRows(
  name: string,
  file: SeenFile,
  workspace: Workspace,
): Promise<RawRows> {
  const { valueTypeOf } = await import('../../../formats/tables/parquet/value-types.js');
  const metadata = await footerOf(name, file);
  const elements = metadata.schema.slice(1);
  if (new Set(elements.map((element) => element.name.toLowerCase())).size < elements.length)
    throw new Untrusted('Spark cannot tell two of its columns apart');
  const columns = elements.map((element) => {
    const isFlat = !element.num_children && element.repetition_type !== 'REPEATED';
    const type = isFlat ? valueTypeOf(element)?.type : undefined;
    const reading = type && readingOf(element, type, metadata);
    if (!reading)
      throw new Untrusted(`Spark reads the type of its column "${element.name}" otherwise`);
    return {
      ...reading,
      header: element.name,
      type,
      sql: `\`${element.name.replaceAll('`', '``')}\``,
    };
  });
  const schema = columns.map(({ sql, as }) => `${sql} ${as}`).join(', ');
  const cells = `array(${columns.map(({ sql, spell }) => spell(sql)).join(', ')})`;
  const { records, count } = await numberedRecords(
    { format: 'parquet', schema },
    file,
    cells,
    workspace,
  );
  return {
    name,
    columns: columns.map(({ header, type, precision }) => ({
      header,
      type,
      precision,
      textOf: textReader(precision),
    })),
    rows: count,
    cells: `SELECT number AS n, c, raw FROM (${records}) LATERAL VIEW posexplode(record) AS c, raw WHERE raw <> ''`,
    line: 1,
    warnings: [],
  };
}

async function footerOf(name: string, file: SeenFile): Promise<FileMetaData> {
  const { metadataOf } = await import('../../../formats/tables/parquet/read-parquet.js');
  let bytes = await file.tail(USUAL_FOOTER);
  const isParquet = Buffer.from(bytes.subarray(-4)).toString() === 'PAR1' && bytes.length >= 12;
  if (!isParquet) throw new Untrusted('it does not end as Parquet does');
  const length = viewOf(bytes).getUint32(bytes.length - 8, true) + 12;
  if (length > bytes.length) bytes = await file.tail(length);
  try {
    return metadataOf({ name, bytes });
  } catch (error) {
    throw isUnreadable(error) ? new Untrusted('its footer is damaged') : error;
  }
}

const textReader = (precision: Reading['precision']) => (raw: string) => {
  if (!precision) return raw;
  const number = precision === 'float' ? shortenFloat(Math.fround(Number(raw))) : Number(raw);
  return formatDouble(number + 0);
};

/** Days and times are read as the numbers that they are stored as, so that Spark neither cuts nor shifts them. */
function readingOf(
  element: SchemaElement,
  type: WrittenColumn['type'],
  metadata: FileMetaData,
): Reading | undefined {
  const { type: physical, converted_type: converted, logical_type: logical } = element;
  const annotation = logical?.type ?? converted;
  const plainly = (as: Sql): Reading => ({ as, spell: (value) => `string(${value})` });
  switch (type) {
    case 'string':
      if (annotation !== 'STRING' && annotation !== 'UTF8') return undefined;
      return { as: 'STRING', spell: (value) => `validate_utf8(${value})` };
    case 'boolean':
      return plainly('BOOLEAN');
    case 'integer': {
      const isUnsigned =
        logical?.type === 'INTEGER' ? !logical.isSigned : converted?.startsWith('U');
      return isUnsigned ? undefined : plainly(physical === 'INT32' ? 'INT' : 'BIGINT');
    }
    case 'decimal': {
      const { precision = Infinity, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
      if (precision > 38) return undefined;
      return {
        as: `DECIMAL(${precision}, ${scale})`,
        spell: (value) => withoutTrailingZeros(`string(${value})`),
      };
    }
    case 'double': {
      if (physical !== 'FLOAT' && physical !== 'DOUBLE') return undefined;
      // A float goes as the double that it equals, since reading its own digits would round twice.
      const spell = (value: Sql) => `nullif(string(double(${value})), 'NaN')`;
      return { as: physical, spell, precision: physical === 'FLOAT' ? 'float' : 'double' };
    }
    case 'date':
      return { as: 'INT', spell: (days) => `left(${momentSql(`${days} * 86400L`, 0)}, 10)` };
    default: {
      // Spark cuts INT96 to microseconds, which is all that it writes itself.
      const keys = metadata.key_value_metadata?.map(({ key }) => key) ?? [];
      const isSparks =
        keys.includes('org.apache.spark.version') &&
        !keys.some((key) => key.includes('spark.legacy'));
      if (physical === 'INT96')
        return isSparks
          ? { as: 'TIMESTAMP', spell: (value) => momentSql(`unix_micros(${value})`, 6) }
          : undefined;
      const stated = logical && 'unit' in logical ? logical : undefined;
      const digits = DIGITS[stated?.unit ?? (annotation?.endsWith('MILLIS') ? 'MILLIS' : 'MICROS')];
      const zone = (stated?.isAdjustedToUTC ?? true) ? 'Z' : '';
      return { as: 'BIGINT', spell: (ticks) => `concat(${momentSql(ticks, digits)}, '${zone}')` };
    }
  }
}

/** The seconds since 1970 of the years 1 and 10000. */
const [FIRST_SECOND, END_SECOND] = [-62_135_596_800, 253_402_300_800];

/** `ticks` since 1970 are seconds with so many `digits` after the point. */
function momentSql(ticks: Sql, digits: number): Sql {
  const part = `pmod(${ticks}, ${10 ** digits}L)`;
  const seconds = `((${ticks} - ${part}) DIV ${10 ** digits}L)`;
  const checked = `IF(${seconds} < ${FIRST_SECOND}L OR ${seconds} >= ${END_SECOND}L,
    ${fail('unsupported', text('it has a year that is not of four digits'))}, ${seconds})`;
  const fraction = rewrite(`concat('.', lpad(${part}, ${digits}, '0'))`, String.raw`\.?0*\z`, '');
  return `concat(replace(string(timestamp_seconds(${checked})), ' ', 'T'), ${fraction})`;
}
