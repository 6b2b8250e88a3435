/**
 * A cube without its cells. Node holds the dimensions, members and definition as a small embedded
 * snapshot, so that both back ends read names and hierarchies alike. The cells stay on the cluster.
 */
import { cubeOf, type Cube } from '../../../olap/cube/cube.js';
import { META_GRAPHS, olap, TYPE } from '../../../olap/cube/vocabulary.js';
import { LABELS } from '../../../olap/definition/keys.js';
import { iri, type Term } from '../../../rdf/term.js';
import { qc, rdfs } from '../../../rdf/vocabulary.js';
import { list, text, type Sql } from '../../sql/text.js';
import { table, unionAll } from '../tables.js';
import { metaQuads, readCells } from './cells.js';
import type { Derivation } from './derivation.js';
import { embed, type Statement } from './embed.js';

export interface Outline {
  /** Its cells are stand-ins, just enough of them to have each member that a real cell has. */
  cube: Cube;
  /** A view of `(cell, asserted, inferred, d0, d1, …)`, with each member's place in its dimension's `used`. */
  cells: string;
  cellCount: number;
}

export type CellRow = Record<'cell' | 'asserted' | 'inferred', Term> & Record<`d${number}`, number>;

const SUB_PROPERTY_OF = iri(rdfs.subPropertyOf);
const HIERARCHY = [olap.atLevel, olap.directlyRollsUpTo, olap.rollsUpTo];
const NAMING = [qc.definition, qc.name, qc.dimension, qc.grouped, qc.dropped].map(iri);
/** What any graph may say of a member. */
const HEADINGS = [...LABELS, qc.key, qc.position].map(iri);

const standIn = (number: number): Term => iri(`urn:quadcube:stand-in:${number}`);

/** The columns `d0, d1, …`, each after a comma. */
export const codeColumns = ({ dimensions }: Cube): Sql =>
  dimensions.map((_, d) => `, d${d}`).join('');

/** Adds `cell` and `asserted` to a relation that has a cell's codes. */
export function withCells(coded: Sql, { cube, cells }: Outline): Sql {
  const same = cube.dimensions.map((_, d) => ` AND coded.d${d} = cells.d${d}`);
  return `(SELECT coded.*, cell, asserted FROM ${coded} coded JOIN ${cells} cells ON true${same.join('')})`;
}

/** Refuses a malformed cube. */
export function outlineOf(derivation: Derivation): Promise<Outline> {
  return derivation.once(['outline'], () => readOutline(derivation));
}

async function readOutline(derivation: Derivation): Promise<Outline> {
  const { snapshot, workspace } = derivation;
  const { meta, others } = await fetchStatements(derivation);
  const declared = meta.filter(({ s, p, o }) => p === SUB_PROPERTY_OF && s !== o);
  const dimensions = [...new Set(declared.map(({ s }) => s))].sort();
  const cells = await readCells(dimensions, declared, derivation);

  // The last of these columns has one value, which counts the cells.
  const columns = [...dimensions.map((_, d) => `m${d}`), "''"];
  const counts = await workspace.rows<{ d: number; member: Term; cells: number }>(
    `SELECT d, member, count(*) AS cells FROM ${cells}
    LATERAL VIEW posexplode(array(${columns.join(', ')})) AS d, member GROUP BY d, member`,
  );
  const used = columns.map((_, d) => counts.filter((row) => row.d === d));
  const cellCount = used.at(-1)![0]?.cells ?? 0;
  for (let i = 0; used.some((own) => i < own.length); i++) {
    meta.push({ s: standIn(i), p: TYPE, o: olap.Cell });
    dimensions.forEach((p, d) =>
      meta.push({ s: standIn(i), p, o: (used[d][i] ?? used[d][0]).member }),
    );
  }
  // A request that names a property which no triple has is refused, so each gets a stand-in triple.
  for (const p of snapshot.predicates.keys())
    if (p !== iri(qc.table)) others.push({ s: standIn(0), p, o: standIn(0) });

  const cube = cubeOf(embed(meta, others, snapshot.prefixes));
  return { cube, cellCount, cells: await withCodes(cells, cube, derivation) };
}

async function fetchStatements({ snapshot, workspace }: Derivation) {
  const rows = await workspace.rows<Statement & { is_meta: boolean }>(
    `SELECT DISTINCT s, p, o, g IN ${list(META_GRAPHS)} AS is_meta FROM (${unionAll([
      `SELECT * FROM ${metaQuads(snapshot, [...HIERARCHY, ...NAMING, SUB_PROPERTY_OF])}
        WHERE p <> ${text(SUB_PROPERTY_OF)} OR o = ${text(olap.hasDimensionAttributeValue)}`,
      `SELECT * FROM ${snapshot.quads(HEADINGS)}
        WHERE s IN (SELECT explode(array(s, o)) FROM ${metaQuads(snapshot, HIERARCHY)})`,
      `SELECT * FROM ${snapshot.quads([iri(qc.table)])}`,
    ])})`,
  );
  const those = (isMeta: boolean): Statement[] => rows.filter((row) => row.is_meta === isMeta);
  return { meta: those(true), others: those(false) };
}

async function withCodes(cells: string, cube: Cube, derivation: Derivation): Promise<string> {
  const members = cube.dimensions.flatMap(({ used }, d) =>
    Array.from(used, (member, code) => [d, cube.term(member), code]),
  );
  const codes = await table(['d', 'member', 'code'], members, derivation.workspace);
  const each = (sql: (d: number) => Sql) => cube.dimensions.map((_, d) => sql(d)).join(' ');
  return derivation.keep(`SELECT cell, asserted, inferred ${each((d) => `, int(c${d}.code) AS d${d}`)}
    FROM ${cells} ${each((d) => `JOIN ${codes} c${d} ON c${d}.d = '${d}' AND c${d}.member = m${d}`)}`);
}
