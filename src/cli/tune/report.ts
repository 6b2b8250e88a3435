/** What a study found, for the user. */
import { join } from 'node:path';
import { QuadcubeError } from '../../runtime/errors.js';
import { destinationOf } from '../output/destination.js';
import { chartOf } from './chart.js';
import { flagsOf } from './layouts.js';
import { rank, timesOf } from './ranking.js';
import type { Findings } from './study.js';
import { accuracyCsv, rankingCsv, rankingText, timesCsv } from './tables.js';
import type { TimedQuery } from './workload.js';

/** Writes the files, and gives the text for standard output, whose last line is the flags to use. */
export async function report(
  { trials }: Findings,
  queries: TimedQuery[],
  folder: string,
  signal: AbortSignal,
): Promise<string> {
  const ranking = rank(trials);
  const [best] = ranking;
  if (!best || timesOf(best).length === 0) {
    throw new QuadcubeError(
      'invalid',
      'No layout answered any query, so there is nothing to rank.',
    );
  }
  const names = queries.map(({ name }) => name);
  const table = await rankingText(ranking);
  const files = {
    'ranking.txt': table,
    'ranking.csv': rankingCsv(ranking),
    'accuracy.csv': accuracyCsv(ranking),
    'times.csv': timesCsv(ranking, names),
    'chart.svg': chartOf(ranking, names),
  };
  for (const [name, content] of Object.entries(files)) {
    await (await destinationOf(join(folder, name), signal)).write([content]);
  }
  return `${table}\n${flagsOf(best.layout)}\n`;
}
