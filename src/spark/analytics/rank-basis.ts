/**
 * What lets one statement take many steps of PageRank.
 *
 * A step needs sums over all ranks of the step before, so written directly it would name that step
 * twice, and the plan would double with each. But a step is linear. Let P pass each node's value along
 * its edges in proportion to their weights. From ranks r, the next steps all give weighted sums of the columns
 *
 *     r, Pr, P²r, …   and   1, P1, P²1, …
 *
 * which need no sum over all nodes. Spark computes these columns, and Node the few weights.
 */
import { doubleSql } from '../expressions/syntax.js';
import type { Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import type { NumberedGraph } from './edges.js';

/** The highest power of P in a basis. */
const DEPTH = 8;

const namesOf = (series: string) => Array.from({ length: DEPTH + 1 }, (_, i) => `${series}${i}`);
const [ONES, RANKS] = [namesOf('one'), namesOf('rank')];

/** A value for each node, as the weight of each column. */
export type Mixture = ReadonlyMap<string, number>;

export const evenly = (value: number): Mixture => new Map([[ONES[0], value]]);

export function mix(...parts: [factor: number, Mixture][]): Mixture {
  const weights = new Map<string, number>();
  for (const [factor, part] of parts) {
    for (const [column, weight] of part) {
      weights.set(column, (weights.get(column) ?? 0) + factor * weight);
    }
  }
  return weights;
}

/** P times the mixture, unless the basis does not reach so far. */
export function passedOn(mixture: Mixture): Mixture | undefined {
  const weights = new Map<string, number>();
  for (const [column, weight] of mixture) {
    const series = ONES.includes(column) ? ONES : RANKS;
    const next = series.at(series.indexOf(column) + 1);
    if (next === undefined) return undefined;
    weights.set(next, weight);
  }
  return weights;
}

export const mixtureSql = (mixture: Mixture): Sql =>
  [...mixture].map(([column, weight]) => `${doubleSql(weight)} * ${column}`).join(' + ');

export class RankBasis {
  private constructor(
    /** Has a row for each node, with the columns. */
    readonly view: string,
    private readonly sums: Record<string, number>,
    private readonly shared: { links: string; ones: string; workspace: Workspace },
  ) {}

  /** Of the powers of 1 alone, which is all that the first steps need. */
  static async of(
    { nodes, edges, hasWeights }: NumberedGraph,
    workspace: Workspace,
  ): Promise<RankBasis> {
    const weighted = hasWeights
      ? `SELECT * FROM ${edges} WHERE weight > 0`
      : `SELECT DISTINCT source, target, 1D AS weight FROM ${edges}`;
    // Each node also has a link to itself without a share, along which its earlier columns travel.
    const links = await workspace.materialize(`
      SELECT source, target, weight / sum(weight) OVER (PARTITION BY source) AS share
      FROM (${weighted})
      UNION ALL SELECT node, node, NULL FROM ${nodes}`);
    const ones = await workspace.materialize(
      powers(`SELECT node, 1D AS ${ONES[0]} FROM ${nodes}`, ONES, links),
    );
    return new RankBasis(ones, await sumsOf(ones, ONES, workspace), { links, ones, workspace });
  }

  /** A basis that starts from these ranks, and the same ranks in it. */
  async from(ranks: Mixture): Promise<[RankBasis, Mixture]> {
    const { links, ones, workspace } = this.shared;
    const start = `SELECT node, ${mixtureSql(ranks)} AS ${RANKS[0]} FROM ${this.view}`;
    const view = await workspace.materialize(
      `SELECT * FROM (${powers(start, RANKS, links)}) JOIN ${ones} USING (node)`,
    );
    const sums = { ...this.sums, ...(await sumsOf(view, RANKS, workspace)) };
    return [new RankBasis(view, sums, this.shared), new Map([[RANKS[0], 1]])];
  }

  /** Over all nodes. */
  sum(mixture: Mixture): number {
    return [...mixture].reduce((sum, [column, weight]) => sum + weight * this.sums[column], 0);
  }

  /** For each mixture, the sum of its absolute values. */
  async norms(mixtures: Mixture[]): Promise<number[]> {
    const sums = mixtures.map((mixture, i) => `sum(abs(${mixtureSql(mixture)})) AS norm${i}`);
    const [row] = await this.shared.workspace.rows<Record<string, number>>(
      `SELECT ${sums.join(', ')} FROM ${this.view}`,
    );
    return mixtures.map((_, i) => row[`norm${i}`]);
  }
}

/** `start` gives the first of the columns. Each join adds the next. */
function powers(start: Sql, columns: string[], links: string): Sql {
  return columns.slice(1).reduce((known, column, last) => {
    const kept = columns
      .slice(0, last + 1)
      .map((c) => `max(if(share IS NULL, ${c}, NULL)) AS ${c}`);
    return `
      SELECT target AS node, ${kept.join(', ')}, coalesce(sum(share * ${columns[last]}), 0D) AS ${column}
      FROM (${known}) known JOIN ${links} ON node = source
      WHERE share IS NULL OR ${columns[last]} > 0 GROUP BY target`;
  }, start);
}

async function sumsOf(view: string, columns: string[], workspace: Workspace) {
  const sums = columns.map((column) => `coalesce(sum(${column}), 0D) AS ${column}`);
  return (
    await workspace.rows<Record<string, number>>(`SELECT ${sums.join(', ')} FROM ${view}`)
  )[0];
}
