/** The flights as networks of airports and of time zones, beside DuckDB's figures for the same files. */
import assert from 'node:assert/strict';
import { DuckDBInstance } from '@duckdb/node-api';
import { collect } from './library.js';

const REST = { origin: 'all', destination: 'all', airline: 'all', haul: 'all' };
const FUNCTIONS = { delay: 'avg', worst: 'max', spread: 'stddev' };

export const CONNECT = {
  operator: 'connect',
  from: 'flights:origin',
  to: 'flights:dest',
  predicate: 'ex:route',
  aggregates: Object.entries(FUNCTIONS).map(([name, own]) => ({
    property: 'flights:dep_delay',
    function: own,
    as: `ex:${name}`,
  })),
};

export const ZONES = {
  operator: 'group-by-properties',
  groupingProperties: ['airports:tzone'],
  groupingPredicate: 'ex:zone',
  weights: true,
};

export const mergeTo = (time) => ({ operator: 'merge', levels: { time, ...REST } });
export const rollUpTo = (time, abstraction) => ({
  ...mergeTo(time),
  operator: 'roll-up',
  abstraction,
});

const nameOf = (end) => `
  OPTIONAL { GRAPH ?g { ?${end}Airport ex:zone ?${end} } ?${end}Airport airports:tzone ?${end}Zone }
  BIND(COALESCE(?${end}Zone, STRAFTER(STR(?${end}), "airports/")) AS ?${end}Name)`;

const LINKS = `PREFIX ex: <http://example.org/> PREFIX airports: <http://example.org/nyc/airports#>
  SELECT DISTINCT ?aName ?bName ?flights ?delay ?worst ?spread {
    GRAPH ?g {
      ?a ex:route ?b ~ ?link {| <urn:quadcube:count> ?flights |}
      ${Object.keys(FUNCTIONS)
        .map((name) => `OPTIONAL { ?link ex:${name} ?${name} }`)
        .join(' ')}
    }
    ${nameOf('a')} ${nameOf('b')}
  }`;

const lineOf = ([from, to, ...numbers]) =>
  [from, to, ...numbers.map((n) => (n == null ? '' : Number(n).toFixed(7)))].join(' ');

/** An airport without a time zone stays a node of its own. */
export async function duckdbLinks(flights, airports, byZone) {
  const table = (path) => `read_csv('${path.replaceAll("'", "''")}', nullstr = 'NA')`;
  const ends = byZone ? 'coalesce(a.tzone, origin), coalesce(b.tzone, dest)' : 'origin, dest';
  const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  const result = await connection.runAndReadAll(`
    SELECT ${ends}, count(*), avg(dep_delay), max(dep_delay), stddev_samp(dep_delay)
    FROM ${table(flights)} LEFT JOIN ${table(airports)} a ON origin = a.faa
    LEFT JOIN ${table(airports)} b ON dest = b.faa GROUP BY 1, 2`);
  connection.closeSync();
  return result.getRows().map(lineOf).sort();
}

export async function assertLinks(dataset, steps, expected) {
  const result = await dataset.transform({ prefixes: { ex: 'http://example.org/' }, steps });
  const answer = await result.query(LINKS);
  const names = ['aName', 'bName', 'flights', ...Object.keys(FUNCTIONS)];
  const rows = (await collect(answer.solutions)).map((row) =>
    names.map((name) => row[name]?.value),
  );
  assert.deepEqual(rows.map(lineOf).sort(), expected);
  assert.deepEqual(
    result.steps.flatMap((step) => step.warnings),
    [],
  );
  result.close();
}
