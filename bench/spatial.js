/**
 * Joins random points to the counties of the United States, beside Shapely's STRtree. Quadcube's
 * first join also reads the WKT, which Shapely has done before its clock starts.
 */
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { openDatabase } from '#dist/index.js';
import { writeWkt } from '#dist/rdf/geometry/wkt.js';
import { atlas } from '../test/support/atlas.js';
import { scratchFolder } from './harness/data.js';
import { benchmarkCommand, commaList } from './harness/options.js';
import { count, figure, Report } from './harness/report.js';
import { median, repeat } from './harness/timing.js';

const options = benchmarkCommand('bench:spatial', 'Times a join of points to polygons.')
  .option('--points <N>', 'how many, for each round', commaList, ['100000', '1000000'])
  .option('--runs <N>', 'after the first', Number, 5)
  .option('--python <PATH>', 'one that has bench/spatial/requirements.txt', 'python3')
  .parse()
  .opts();

const GEO = 'http://www.opengis.net/ont/geosparql#';
const JOIN = `PREFIX geof: <http://www.opengis.net/def/function/geosparql/>
  SELECT (COUNT(*) AS ?pairs) {
    ?place a <urn:Place> ; <${GEO}asWKT> ?point .
    ?county a <urn:County> ; <${GEO}asWKT> ?area .
    FILTER geof:sfWithin(?point, ?area)
  }`;

const report = new Report('spatial', 'A spatial join', options);
const folder = scratchFolder();
const counties = atlas('counties').features.map(({ geometry }) => writeWkt(geometry));

/** Evenly over the box of the contiguous states, and the same in every run. */
function randomPoints(length) {
  let state = 1;
  const between = (low, high) =>
    (low + ((high - low) * (state = (state * 48271) % 2147483647)) / 2147483647).toFixed(6);
  return Array.from({ length }, () => `POINT(${between(-125, -67)} ${between(25, 49)})`);
}

function written(name, lines) {
  writeFileSync(join(folder, name), lines.join('\n'));
  return join(folder, name);
}

const triples = (type, geometries) =>
  geometries.map(
    (text, i) =>
      `<urn:${type}:${i}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <urn:${type}> .\n` +
      `<urn:${type}:${i}> <${GEO}asWKT> "${text}"^^<${GEO}wktLiteral> .`,
  );

async function timeQuadcube(points) {
  const [workers, shards] = [options.workers, options.shards].map((n) => n && Number(n));
  const database = await openDatabase({ workers, shards });
  try {
    const dataset = database.dataset();
    await dataset.load(
      written('all.nt', triples('Place', points).concat(triples('County', counties))),
    );
    // The first query of all loads the parser, which is no more timed than Python's imports are.
    await dataset.query('ASK { ?s a <urn:County> FILTER (REGEX(STR(?s), "1")) }');
    const run = async () => {
      const [started, usage] = [performance.now(), process.cpuUsage()];
      let pairs;
      for await (const row of (await dataset.query(JOIN)).solutions)
        pairs = Number(row.pairs.value);
      const { user, system } = process.cpuUsage(usage);
      return { pairs, wall: performance.now() - started, cpu: (user + system) / 1000 };
    };
    const [first, ...rest] = await repeat({ least: 1 + options.runs }, run);
    const [again, againCpu] = ['wall', 'cpu'].map((key) => median(rest.map((one) => one[key])));
    const { pairs, wall, cpu } = first;
    return { name: 'Quadcube', pairs, first: wall, firstCpu: cpu, again, againCpu };
  } finally {
    await database.close();
  }
}

async function timeShapely(points) {
  const files = [written('points.wkt', points), written('counties.wkt', counties)];
  const script = join(import.meta.dirname, 'spatial/peer.py');
  const { stdout } = await promisify(execFile)(options.python, [script, ...files, options.runs]);
  return JSON.parse(stdout);
}

const ms = (heading) => [`${heading}, ms`, figure];
const rounds = [];
for (const size of options.points.map(Number)) {
  const points = randomPoints(size);
  const [ours, theirs] = [await timeQuadcube(points), await timeShapely(points)];
  if (ours.pairs !== theirs.pairs)
    report.fault(`Of ${size} points, Quadcube joins ${ours.pairs} and Shapely ${theirs.pairs}.`);
  const columns = {
    name: 'engine',
    pairs: ['pairs', count],
    reading: ms('reading WKT before'),
    first: ms('building the tree and joining'),
    firstCpu: ms('its CPU'),
    again: ms('joining again'),
    againCpu: ms('its CPU'),
  };
  report.table(`${count(size)} points, ${count(counties.length)} polygons`, columns, [
    ours,
    theirs,
  ]);
  const base = rounds[0]?.ours ?? ours;
  rounds.push({
    size,
    ours,
    first: ours.first / theirs.first,
    fromText: ours.first / (theirs.reading + theirs.first),
    again: ours.again / theirs.again,
    firstGrowth: ours.first / base.first,
    againGrowth: ours.again / base.again,
  });
}
report.table(
  "Quadcube's time as a multiple",
  {
    size: ['points', count],
    first: ["of Shapely's, first", figure],
    fromText: ["of Shapely's, first, with its reading", figure],
    again: ["of Shapely's, again", figure],
    firstGrowth: ['of the smallest round, first', figure],
    againGrowth: ['of the smallest round, again', figure],
  },
  rounds,
);
report.end();
