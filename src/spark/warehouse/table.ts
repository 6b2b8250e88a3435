import type { Term } from '../../rdf/term.js';
import type { Partitions } from '../components/partitions.js';
import type { Sql } from '../sql/text.js';
import type { Layout } from './layout.js';

/** Quads in a folder of files, which never change. */
export interface Table {
  /** Of the folder, and of the view that reads it. */
  name: string;
  layout: Layout;
  /** The commonest predicates, each of which has a partition or a column. The rest share one. */
  own: Term[];
  /** In a property table, those of `own` for which no subject has two values in a graph. */
  single: Term[];
  /** With these, each row has a column `part`. Without, a table of the layout `component` lies by subject. */
  partitions?: Partitions;
}

/** A way of putting quads into rows. */
export interface Schema {
  /** How many predicates may be a table's own. */
  mostOwn: number;
  /** How many quads such a predicate must have, in a table of that size. */
  fewestOwn?(quads: number): number;
  /** As in CREATE TABLE, without `partitionColumn`. */
  columns(table: Table): Sql[];
  /** An INT column, after the others, that names a row's folder. */
  partitionColumn?: string;
  /** The rows to store, each once and partitioned into files as the layout says. */
  rows(table: Table, quads: Sql): Sql;
  /** A SELECT of s, p, o and g: of these predicates, or else of all. `more` is such as `, part`. */
  scan(table: Table, predicates?: readonly Term[], more?: Sql): Sql;
  /** A SELECT of s, g, o0, o1 and so on, where a schema can join on s and g without a join. */
  star?(table: Table, predicates: readonly Term[], more?: Sql): Sql;
}

/** The end of a select list that keeps column `part`, if the table has one. */
export const andPart = ({ partitions }: Table): Sql => (partitions ? ', part' : '');

/** One task writes each partition, so it gets one file in each folder. */
export const byPart = ({ partitions }: Table, quads: Sql): Sql =>
  `SELECT /*+ REPARTITION(${partitions!.keys.length}, part) */ * FROM (${quads})`;

export const liesBySubject = ({ layout }: Table): boolean =>
  layout.partition === 'subject' || layout.partition === 'component';
