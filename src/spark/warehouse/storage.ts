/** The plans that write a table and make it readable, in each storage format. */
import { createHash } from 'node:crypto';
import {
  createView,
  filesRelation,
  sqlRelation,
  statement,
  writeFiles,
  type Files,
  type Plan,
} from '../connect/plans.js';
import { text, type Sql } from '../sql/text.js';
import { schemaOf } from './schemas.js';
import type { Table } from './table.js';

/**
 * Quotes are doubled, as in RFC 4180, so that a backslash is text. No term is empty, starts with
 * white space or holds a control character, which is all else that CSV or Hive's text could harm.
 */
const CSV_OPTIONS = { escape: '"', mode: 'FAILFAST' };

const isInCatalog = ({ layout }: Table): boolean => layout.storage === 'hive';

/** A moved or copied warehouse gets other names, since the catalog remembers where a table was. */
const nameAt = (path: string) =>
  `quadcube_${createHash('sha256').update(path).digest('hex').slice(0, 24)}`;

/** The view and the folder of the Bloom filters of the table at `path`. */
export const filtersOf = (path: string) => ({
  name: nameAt(`${path}/filters`),
  path: `${path}/filters`,
});

/** The name under which the cluster's catalog has the table, if it does. */
export function nameInCatalog(table: Table, path: string): string | undefined {
  if (table.partitions) return nameAt(path);
  return isInCatalog(table) ? table.name : undefined;
}

export function plansToWrite(table: Table, path: string, quads: Sql): Plan[] {
  const schema = schemaOf(table);
  const rows = schema.rows(table, quads);
  const partitions = schema.partitionColumn ? [schema.partitionColumn] : [];
  if (table.partitions)
    return [
      registerBuckets(table, path),
      statement(`INSERT OVERWRITE TABLE ${nameAt(path)} ${rows}`),
    ];
  if (!isInCatalog(table)) return [writeFiles(sqlRelation(rows), filesOf(table), path, partitions)];
  return [register(table, path), statement(`INSERT OVERWRITE TABLE ${table.name} ${rows}`)];
}

/** The catalog may be a new one that has never heard of the table. */
export function plansToOpen(table: Table, path: string): Plan[] {
  const name = nameInCatalog(table, path);
  if (!name) return [createView(table.name, filesRelation(filesOf(table), path))];
  const recover = schemaOf(table).partitionColumn
    ? [statement(`ALTER TABLE ${name} RECOVER PARTITIONS`)]
    : [];
  if (!table.partitions) return [register(table, path), ...recover];
  return [
    // This fails if the folder is missing, which a table of the catalog would take for no rows.
    createView(table.name, filesRelation(filesOf(table), `${path}/rows`)),
    // Otherwise a join on `part` and a term would shuffle by both.
    statement('SET spark.sql.requireAllClusterKeysForCoPartition = false'),
    registerBuckets(table, path),
    ...recover,
    createView(table.name, sqlRelation(`SELECT * FROM ${name}`)),
  ];
}

export function planToOpenFilters(path: string): Plan {
  const filters = filtersOf(path);
  const files = { format: 'parquet', schema: 'word BIGINT, part INT, bits BIGINT' };
  return createView(filters.name, filesRelation(files, filters.path));
}

function filesOf(table: Table): Files {
  const schema = schemaOf(table);
  const partitions = schema.partitionColumn ? [`${schema.partitionColumn} INT`] : [];
  const format = table.layout.storage;
  const options = format === 'csv' ? CSV_OPTIONS : undefined;
  const columns = [
    ...schema.columns(table),
    ...(table.partitions ? ['part INT'] : []),
    ...partitions,
  ];
  return { format, options, schema: columns.join(', ') };
}

function register(table: Table, path: string): Plan {
  const schema = schemaOf(table);
  const partitions = schema.partitionColumn ? `PARTITIONED BY (${schema.partitionColumn} INT)` : '';
  return statement(`CREATE EXTERNAL TABLE IF NOT EXISTS ${table.name}
    (${schema.columns(table).join(', ')}) ${partitions} STORED AS TEXTFILE LOCATION ${text(path)}`);
}

/** Spark knows that files are buckets only from its catalog. */
function registerBuckets(table: Table, path: string): Plan {
  const { format, options = {}, schema } = filesOf(table);
  const { partitionColumn } = schemaOf(table);
  const pairs = Object.entries({ ...options, path: `${path}/rows` });
  return statement(`CREATE TABLE IF NOT EXISTS ${nameAt(path)} (${schema}) USING ${format}
    OPTIONS (${pairs.map(([key, value]) => `${key} ${text(value)}`).join(', ')})
    ${partitionColumn ? `PARTITIONED BY (${partitionColumn})` : ''}
    CLUSTERED BY (part) INTO ${table.partitions!.keys.length} BUCKETS`);
}
