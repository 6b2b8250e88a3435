/** The flights' tables as someone would write them for Spark, without Quadcube. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { filesRelation } from '#dist/spark/connect/plans.js';

/** Gives a view of Parquet files that have each column typed, joined and worked out already. */
export function prepareFlights(folder, workspace) {
  const options = { header: 'true', inferSchema: 'true', nullValue: 'NA' };
  const [flights, airports, planes] = ['flights', 'airports', 'planes'].map((name) => {
    const path = ['csv', 'csv.gz'].map((end) => join(folder, `${name}.${end}`)).find(existsSync);
    return workspace.view(filesRelation({ format: 'csv', options }, pathToFileURL(path).href));
  });
  const local = `from_utc_timestamp(time_hour, 'America/New_York')`;
  return workspace.materialize(`
    SELECT carrier, origin, dest, f.tailnum, dep_delay, arr_delay, air_time, distance, seats,
      date(${local}) AS day, date_format(${local}, 'yyyy-MM') AS month,
      concat(year(${local}), '-Q', quarter(${local})) AS quarter,
      coalesce(tzone, '(unknown)') AS zone, coalesce(manufacturer, '(unknown)') AS maker,
      CASE WHEN distance < 500 THEN '<500' WHEN distance < 1500 THEN '500-1500' ELSE '>=1500' END AS bin
    FROM ${flights} f LEFT JOIN ${airports} ON dest = faa LEFT JOIN ${planes} p ON f.tailnum = p.tailnum`);
}

const LATE = 'avg(int(arr_delay > 15))';

/** By the tables' names. They leave their rows unordered, unless the order decides which there are. */
export const handWritten = (f) => ({
  'grand-total': `SELECT count(*), sum(distance), avg(dep_delay), count(DISTINCT tailnum), ${LATE} FROM ${f}`,
  'month-by-origin': `SELECT month, origin, count(*), avg(dep_delay) FROM ${f} GROUP BY ROLLUP (month, origin)`,
  zones: `SELECT zone, count(*), sum(distance) FROM ${f} GROUP BY zone`,
  airlines: `SELECT carrier, count(DISTINCT tailnum), ${LATE} FROM ${f} GROUP BY ROLLUP (carrier)`,
  'summer-top-five': `SELECT dest, count(*) AS flights, max(dep_delay) FROM ${f}
    WHERE carrier IN ('UA', 'AA') AND day BETWEEN DATE '2013-06-01' AND DATE '2013-08-31'
    GROUP BY dest ORDER BY flights DESC, dest LIMIT 5`,
  'haul-by-quarter': `SELECT bin, quarter, median(air_time), stddev_samp(arr_delay)
    FROM ${f} GROUP BY CUBE (bin, quarter)`,
  makers: `SELECT maker, count(*), sum(seats) FROM ${f} WHERE origin = 'JFK' GROUP BY maker`,
});
