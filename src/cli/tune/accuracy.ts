/** How well each way of ranking picks layouts that are fast for single queries, after Eyvazov. */
import type { Layout } from '../../spark/warehouse/layout.js';
import { timeOf, type Ranked } from './ranking.js';

const CRITERIA: Record<string, (ranked: Ranked) => number> = {
  area: ({ area }) => area,
  average: ({ average }) => average,
  weighted: ({ weighted }) => weighted,
  schema_score: ({ scores }) => scores.schema,
  partition_score: ({ scores }) => scores.partition,
  storage_score: ({ scores }) => scores.storage,
};

const CHOSEN = 3;

export interface Accuracy {
  criterion: string;
  /** Its best layouts. Among equals, those that are first in the ranking. */
  layouts: Layout[];
  /** Over those, the mean share of the queries on which a layout is in the best third of all. */
  share: number;
}

/** A query that no layout answered says nothing, and is left out. */
export function accuraciesOf(ranking: Ranked[]): Accuracy[] {
  const third = Math.ceil(ranking.length / 3);
  const times = ranking[0].measurements
    .map((_, query) => ranking.map(({ measurements }) => timeOf(measurements[query])))
    .filter((all) => all.some(Number.isFinite));
  const isAmongBest = (all: number[], own: number) =>
    Number.isFinite(own) && all.filter((time) => time < own).length < third;

  return Object.entries(CRITERIA).map(([criterion, valueOf]) => {
    const rounded = (ranked: Ranked) => Number(valueOf(ranked).toFixed(12));
    const best = ranking.toSorted((a, b) => rounded(b) - rounded(a)).slice(0, CHOSEN);
    const hits = best.flatMap((ranked) =>
      times.filter((all) => isAmongBest(all, all[ranking.indexOf(ranked)])),
    );
    const layouts = best.map(({ layout }) => layout);
    return { criterion, layouts, share: hits.length / (best.length * times.length) };
  });
}
