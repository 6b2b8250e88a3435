/** The ranking as a table for people, and with the times as CSV. */
import { Readable } from 'node:stream';
import { guard } from '../../formats/property-graph/formula-guard.js';
import { nameOfLayout } from '../../spark/warehouse/layout.js';
import { tableOf } from '../output/table.js';
import { accuraciesOf } from './accuracy.js';
import { timesOf, type Ranked } from './ranking.js';

const HEADINGS = [
  ...['rank', 'schema', 'partition', 'storage', 'area', 'average', 'weighted'],
  ...['schema_score', 'partition_score', 'storage_score', 'answered', 'seconds'],
];

function rowsOf(ranking: Ranked[], digits: number): string[][] {
  const rows = ranking.map((ranked, i) => {
    const { layout, scores, area, average, weighted, seconds } = ranked;
    const figures = [area, average, weighted, scores.schema, scores.partition, scores.storage];
    return [
      ...[String(i + 1), layout.schema, layout.partition, layout.storage],
      ...figures.map((figure) => figure.toFixed(digits)),
      ...[String(timesOf(ranked).length), seconds.toFixed(digits)],
    ];
  });
  return [HEADINGS, ...rows];
}

function accuracyRowsOf(ranking: Ranked[], digits: number): string[][] {
  const rows = accuraciesOf(ranking).map(({ criterion, share, layouts }) => [
    ...[criterion, share.toFixed(digits)],
    ...[0, 1, 2].map((place) => (layouts[place] ? nameOfLayout(layouts[place]) : '')),
  ]);
  return [['criterion', 'accuracy', 'first', 'second', 'third'], ...rows];
}

/** The ranking, and below it the accuracy of each criterion. */
export async function rankingText(ranking: Ranked[]): Promise<string> {
  return `${await textOf(rowsOf(ranking, 2))}\n${await textOf(accuracyRowsOf(ranking, 2))}`;
}

async function textOf(rows: string[][]): Promise<string> {
  const lines = rows.map((row) => Buffer.from(`${row.join('\t')}\n`));
  let text = '';
  for await (const piece of tableOf(Readable.from(lines), {})) text += piece;
  return text;
}

export const accuracyCsv = (ranking: Ranked[]): string => csvOf(accuracyRowsOf(ranking, 4));

export const rankingCsv = (ranking: Ranked[]): string => csvOf(rowsOf(ranking, 4));

/** A row for each layout and query. */
export function timesCsv(ranking: Ranked[], queries: string[]): string {
  const rows = ranking.flatMap(({ layout, measurements }) =>
    measurements.map((measurement, query) => [
      ...[layout.schema, layout.partition, layout.storage, queries[query], measurement.outcome],
      ...(measurement.outcome === 'answered'
        ? [measurement.seconds.toFixed(4), String(measurement.digest.rows), '']
        : ['', '', measurement.message]),
    ]),
  );
  const headings = 'schema partition storage query outcome seconds rows message';
  return csvOf([headings.split(' '), ...rows]);
}

const csvOf = (rows: string[][]) => rows.map((row) => `${row.map(field).join(',')}\r\n`).join('');

function field(text: string): string {
  const guarded = text && guard(text);
  return /[",\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}
