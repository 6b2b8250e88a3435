/** `spark tune` without Spark: the embedded engine answers in place of each layout. */
import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { accuraciesOf } from '#dist/cli/tune/accuracy.js';
import { certaintyOf } from '#dist/cli/tune/certainty.js';
import { difference, digestOf } from '#dist/cli/tune/digest.js';
import { stateOfPaths } from '#dist/cli/tune/inputs.js';
import { Journal } from '#dist/cli/tune/journal.js';
import { layoutsOf } from '#dist/cli/tune/layouts.js';
import { measure } from '#dist/cli/tune/measurement.js';
import { combined, rank } from '#dist/cli/tune/ranking.js';
import { remarksOn } from '#dist/cli/tune/remarks.js';
import { report } from '#dist/cli/tune/report.js';
import { conduct } from '#dist/cli/tune/study.js';
import { readWorkload } from '#dist/cli/tune/workload.js';
import { Random } from '#dist/olap/generate/random.js';
import { QuadcubeError } from '#dist/runtime/errors.js';
import { nameOfLayout } from '#dist/spark/warehouse/layout.js';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { folderWith, quadcube } from '../support/command-line.js';
import { datasetWith, testDatabase } from '../support/library.js';

const { signal } = new AbortController();
const database = await testDatabase();
const dataset = await datasetWith(database, ':a :p 1, 2 . [] :p :a .');
const QUERIES = { 'q10.rq': 'ASK { ?s ?p 2 }', 'q2.rq': 'SELECT * { ?s ?p ?o }', 'notes.txt': '?' };

const DIGEST = { rows: 1, hash: '', inexact: 0, scale: 0, hasBlankNodes: false };
const taking = (seconds) =>
  typeof seconds === 'number'
    ? { outcome: 'answered', seconds, digest: DIGEST }
    : { outcome: seconds, message: 'Why, "exactly".' };

/** `times` has for each layout's name the seconds, or the outcome, of each query. */
const trialsOf = (times) =>
  Object.entries(times).map(([name, row]) => {
    const [schema, partition, storage] = name.split('/');
    return { layout: { schema, partition, storage }, measurements: row.map(taking) };
  });

test('all 57 layouts are tried unless lists narrow them', () => {
  assert.equal(new Set(layoutsOf({}).map(nameOfLayout)).size, 57);
  assert.throws(
    () => layoutsOf({ partitions: ['component'], storages: ['hive'] }),
    /another --storage/,
  );
  const chosen = layoutsOf({
    schemas: ['pt', 'vt', 'pt'],
    partitions: ['subject'],
    storages: ['orc'],
  });
  assert.deepEqual(chosen.map(nameOfLayout), ['vt/subject/orc', 'pt/subject/orc']);
});

test('scores combine as in the published example', () => {
  const figures = Object.values(combined({ storage: 0.75, partition: 0.77, schema: 0.77 }));
  assert.deepEqual(
    figures.map((figure) => figure.toFixed(2)),
    ['0.76', '2.79', '0.58'],
  );
});

test('a choice is scored by its ranks, with the other two held fixed', () => {
  const ranking = rank(
    trialsOf({
      'vt/subject/csv': [3, 3, 1, 'timeout'],
      'vt/subject/orc': [2, 1, 3, 'unsupported'],
      'vt/subject/parquet': [1, 2, 1, 900],
      'st/subject/parquet': [0.5, 9, 9, 'failed'],
    }),
  );
  assert.deepEqual(
    ranking.map(({ layout, scores }) => [nameOfLayout(layout), ...Object.values(scores)]),
    [
      ['vt/subject/parquet', 0.75, 1, 0.875],
      ['vt/subject/orc', 0.75, 0.75, 0.375],
      ['vt/subject/csv', 0.75, 0.75, 0.25],
      ['st/subject/parquet', 0.25, 0.75, 0.75],
    ],
  );
});

test("a criterion's accuracy is how often its three best layouts are in the best third", () => {
  const ranking = rank(
    trialsOf({
      'vt/subject/parquet': [1, 1, 'timeout', 'failed'],
      'vt/subject/orc': [2, 5, 1, 'failed'],
      'vt/subject/csv': [3, 6, 'timeout', 'failed'],
      'st/subject/parquet': [4, 2, 'timeout', 'failed'],
      'st/subject/orc': [5, 3, 'timeout', 'failed'],
      'st/subject/csv': [6, 4, 'timeout', 'failed'],
    }),
  );
  const found = Object.fromEntries(
    accuraciesOf(ranking).map(({ criterion, layouts, share }) => [
      criterion,
      [layouts.map(nameOfLayout).sort().join(' '), share],
    ]),
  );
  // The best two are those with the times 1 and 2, and nobody answered the fourth query.
  assert.deepEqual(found.storage_score, [
    'st/subject/parquet vt/subject/orc vt/subject/parquet',
    5 / 9,
  ]);
  assert.equal(found.schema_score[1], 4 / 9);
  assert.equal(Object.keys(found).length, 6);
});

test('a query is held only to what it fixes', () => {
  const group = (more) => `{ ?s ?p ?o } GROUP BY ?s ${more}`;
  for (const [query, fixes, openColumns = []] of [
    ['SELECT * { ?s ?p ?o } ORDER BY RAND()', 'rows'],
    ['SELECT ?s ?o { ?s ?p ?o } ORDER BY DESC(?o) ?s LIMIT 5', 'rows'],
    [`SELECT ?s (COUNT(*) AS ?n) ${group('ORDER BY ?n ?s LIMIT 1')}`, 'rows'],
    ['SELECT ?s ?o { ?s ?p ?o } ORDER BY ?s LIMIT 5', 'count'],
    ['SELECT ?s { ?s ?p ?o } OFFSET 5', 'count'],
    ['ASK { ?s ?p ?o } LIMIT 1', 'rows'],
    ['CONSTRUCT WHERE { ?s ?p ?o } LIMIT 5', 'nothing'],
    ['SELECT * { { SELECT ?s { ?s ?p ?o } LIMIT 1 } ?s ?q ?r }', 'nothing'],
    ['SELECT * { ?s ?p ?o FILTER EXISTS { FILTER(RAND() < 0.5) } }', 'nothing'],
    ['SELECT ?s (STR(NOW()) AS ?t) { ?s ?p ?o }', 'rows', [1]],
    [`SELECT (GROUP_CONCAT(?o) AS ?all) ?s ${group('HAVING (COUNT(*) > 1)')}`, 'rows', [0]],
    [`SELECT ?s ${group('HAVING (SAMPLE(?o) > 1)')}`, 'nothing'],
    [`SELECT DISTINCT (SAMPLE(?o) AS ?one) ${group('')}`, 'nothing', [0]],
  ]) {
    const certainty = certaintyOf(parseQuery(query));
    assert.deepEqual([query, certainty.fixes, certainty.openColumns], [query, fixes, openColumns]);
  }
});

test('answers agree whatever their order, labels and rounding, and in nothing else', async () => {
  const double = (value) => `"${value}"^^<http://www.w3.org/2001/XMLSchema#double>`;
  const [all, sum] = ['SELECT ?s ?o { ?s ?p ?o }', 'SELECT (SUM(?o) AS ?n) { ?s ?p ?o }'];
  const graph = 'CONSTRUCT WHERE { ?s ?p ?o }';
  for (const [text, one, other, agrees] of [
    [all, ['<a>\t"é"', '<b>\t'], ['<b>\t', '<a>\t"é"'], true],
    [all, ['<a>\t<b>', '<c>\t<d>'], ['<a>\t<d>', '<c>\t<b>'], false],
    [all, ['<a>\t', '<a>\t', '<c>\t'], ['<b>\t', '<b>\t', '<c>\t'], false],
    [all, ['_:a\t_:b'], ['_:x\t_:y'], true],
    [all, ['_:a\t_:b'], ['_:x\t_:x'], false],
    [all, [`<a>\t${double(1)}`], [`<a>\t${double(1.000000001)}`], false],
    [sum, [double(1)], [double(1.000000001)], true],
    [sum, [double(1)], [double(1.1)], false],
    [sum, [double(1)], [double(-1)], false],
    [`${all} LIMIT 1`, ['<a>\t<b>'], ['<c>\t<d>'], true],
    [`${all} LIMIT 1`, ['<a>\t<b>'], [], false],
    [`${all} ORDER BY ?s ?o LIMIT 1`, ['<a>\t<b>'], ['<c>\t<d>'], false],
    [`${all} ORDER BY ?s ?o LIMIT 1`, ['_:a\t<b>'], ['_:c\t<d>'], true],
    [graph, ['_:a <p> _:a .'], ['_:b <p> _:b .'], true],
    [graph, ['<a> <p> "x _:a" .'], ['<a> <p> "x _:b" .'], false],
    ['ASK {}', ['true'], ['false'], false],
  ]) {
    const query = parseQuery(text);
    const certainty = certaintyOf(query);
    const digest = (rows, size) => {
      const bytes = Buffer.from(
        [...(query.form === 'select' ? ['?head'] : []), ...rows, ''].join('\n'),
      );
      const starts = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => i * size);
      return digestOf(
        starts.map((at) => bytes.subarray(at, at + size)),
        query.form,
        certainty,
      );
    };
    const found = difference(await digest(one, 1), await digest(other, 1000), certainty);
    assert.equal(found === undefined, agrees, `${text}: ${one} and ${other}`);
  }
});

test('the first run is dropped, and the time is the median of the rest', async (t) => {
  const [query] = await readWorkload(folderWith(t, QUERIES));
  const durations = [500, 1, 90, 3];
  let now = 0;
  t.mock.method(performance, 'now', () => now);
  const slow = { serializeQuery: () => ((now += 1000 * durations.shift()), []) };
  assert.equal((await measure(slow, query, { runs: 3 }, signal)).seconds, 3);
  assert.deepEqual(durations, []);
});

/** `answering` gives what stands in for a layout. `loads` lists those that were asked for. */
async function study(folder, { answering = () => dataset, restart, ...more } = {}) {
  const loads = [];
  const queries = await readWorkload(folder);
  const plan = {
    layouts: layoutsOf({
      schemas: ['vt', 'st'],
      partitions: ['subject'],
      storages: ['orc', 'avro'],
    }),
    queries,
    timing: { runs: 1 },
    shuffled: (items) => items,
    warmUps: 0,
    setting: 'as ever',
    journal: await Journal.open(join(folder, 'out'), { restart }),
    signal,
    async withLayout(layout, work) {
      loads.push(nameOfLayout(layout));
      await work(answering(layout));
    },
    ...more,
  };
  const findings = await conduct(plan, () => {});
  return { ...findings, loads, remarks: remarksOn(findings, queries) };
}

const failing = (code, message) => ({
  serializeQuery: () => Promise.reject(new QuadcubeError(code, message)),
});

test('an interrupted study goes on where it was, even after a torn line', async (t) => {
  const folder = folderWith(t, QUERIES);
  const controller = new AbortController();
  let runs = 0;
  const counting = {
    serializeQuery(...query) {
      if (++runs === 7) controller.abort(new QuadcubeError('cancelled', 'Interrupted.'));
      return dataset.serializeQuery(...query);
    },
  };
  const answering = () => counting;
  await assert.rejects(study(folder, { answering, signal: controller.signal }), /Interrupted/);
  appendFileSync(join(folder, 'out/journal.jsonl'), '\n{"key":"12');

  const resumed = await study(folder, { answering });
  assert.deepEqual(resumed.loads, ['vt/subject/avro', 'st/subject/orc', 'st/subject/avro']);
  assert.equal(runs, 7 + 5 * 2);
  assert.deepEqual(
    resumed.trials[0].measurements.map(({ digest }) => digest.rows),
    [3, 1],
  );
  assert.deepEqual(await study(folder), { ...resumed, loads: [] });
});

test('a study warms up once, and its seed decides the order but not that of the findings', async (t) => {
  const folder = folderWith(t, QUERIES);
  const shuffledBy = async (seed) => {
    const [random, asked] = [new Random(seed), []];
    const noting = {
      serializeQuery: (text, options) => (asked.push(text), dataset.serializeQuery(text, options)),
    };
    const shuffled = (items) => random.shuffled(items);
    const more = { shuffled, warmUps: 3, answering: () => noting, restart: true };
    const { loads, trials } = await study(folder, more);
    assert.equal(asked.length, 3 * 2 + 4 * 2 * 2);
    assert.deepEqual(
      trials.map(
        ({ layout, measurements }) => `${nameOfLayout(layout)} ${measurements[0].digest.rows}`,
      ),
      ['vt/subject/orc 3', 'vt/subject/avro 3', 'st/subject/orc 3', 'st/subject/avro 3'],
    );
    return { loads, asked };
  };
  const [first, again, other] = [await shuffledBy(1), await shuffledBy(1), await shuffledBy(3)];
  assert.deepEqual(again, first);
  assert.notDeepEqual(other.loads, first.loads);
  assert.notDeepEqual(other.asked, first.asked);
});

test('what has changed is measured anew, and only that', async (t) => {
  const folder = folderWith(t, QUERIES);
  const before = await study(folder);
  writeFileSync(join(folder, 'q2.rq'), 'SELECT * { ?s ?p 1 }');
  const [changed, same] = (await study(folder)).trials[0].measurements;
  assert.equal(changed.digest.rows, 1);
  assert.deepEqual(same, before.trials[0].measurements[1]);
  for (const change of [{ setting: 'other' }, { timing: { runs: 2 } }]) {
    assert.equal((await study(folder, change)).loads.length, 4);
  }
  assert.equal((await study(folder)).loads.length, 0);
  assert.equal((await study(folder, { restart: true })).loads.length, 4);
});

test('a file that was written to is another file', async (t) => {
  const path = join(folderWith(t, { 'data.nt': '<a:a> <a:a> <a:a> .' }), 'data.nt');
  const before = await stateOfPaths([path]);
  assert.deepEqual(await stateOfPaths([path]), before);
  utimesSync(path, 1, 1);
  assert.notDeepEqual(await stateOfPaths([path]), before);
});

test('answers that differ end the study, also when it is resumed', async (t) => {
  const folder = folderWith(t, QUERIES);
  const wrong = await datasetWith(database, ':a :p 3, 2 . [] :p :a .');
  const message = /q2.rq differ between vt\/subject\/orc and st\/subject\/orc: as many rows/;
  const answering = ({ schema }) => (schema === 'st' ? wrong : dataset);
  await assert.rejects(study(folder, { answering }), { message });
  await assert.rejects(study(folder), { message });
});

test('a storage that the cluster lacks is tried once, and reported', async (t) => {
  const { loads, trials, remarks } = await study(folderWith(t, QUERIES), {
    answering({ storage }) {
      if (storage === 'avro') throw new QuadcubeError('unsupported', 'No Avro.');
      return dataset;
    },
  });
  assert.deepEqual(loads, ['vt/subject/orc', 'vt/subject/avro', 'st/subject/orc']);
  assert.equal(trials.length, 2);
  assert.deepEqual(remarks, ['Skipped vt/subject/avro, st/subject/avro: No Avro.']);
});

test('timeouts and refusals are kept as such, while a failure gets another try', async (t) => {
  const folder = folderWith(t, { 'q.rq': 'ASK {}' });
  const timeout = 'The timeout of 1 s has passed.';
  const layouts = [
    dataset,
    failing('limit', timeout),
    failing('unsupported', 'No.'),
    failing('remote', 'Lost.'),
  ];
  const { remarks } = await study(folder, { answering: () => layouts.shift() });
  assert.deepEqual(remarks, [
    `q.rq timed out on 1 layout: ${timeout}`,
    'q.rq is not offered (501) on 1 layout: No.',
    'q.rq failed on 1 layout: Lost.',
  ]);
  assert.deepEqual((await study(folder)).loads, ['st/subject/avro']);
});

test('the report ends with the flags, and file names stay text in it', async (t) => {
  const folder = folderWith(t);
  const queries = ['=1+1,"x".rq', '<script>&\x01.rq'].map((name) => ({ name }));
  const trials = trialsOf({ 'vt/subject/csv': [2, 'timeout'], 'vt/subject/orc': [1, 0.25] });
  const summary = await report({ trials }, queries, folder, signal);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  assert.equal(summary, `${read('ranking.txt')}\n--schema vt --partition subject --storage orc\n`);
  assert.match(summary, /^1 +vt +subject +orc +1\.00 +1\.00 +3\.67 /m);
  assert.equal(
    read('ranking.csv').split('\r\n')[2],
    '2,vt,subject,csv,0.0833,0.3333,1.0000,0.5000,0.5000,0.0000,1,2.0000',
  );
  assert.match(summary, /^area +0\.50 +vt\/subject\/orc +vt\/subject\/csv/m);
  assert.match(read('accuracy.csv'), /^weighted,0\.5000,vt\/subject\/orc,vt\/subject\/csv,\r$/m);
  assert.deepEqual(read('times.csv').split('\r\n').slice(3), [
    `vt,subject,csv,"'=1+1,""x"".rq",answered,2.0000,1,`,
    'vt,subject,csv,<script>&\x01.rq,timeout,,,"Why, ""exactly""."',
    '',
  ]);
  assert.match(read('chart.svg'), />&lt;script&gt;&amp;\\u0001<.*>timeout</s);
  assert.doesNotMatch(read('chart.svg'), /<script|NaN|Infinity/);

  const unanswered = trialsOf({ 'vt/subject/csv': ['timeout', 'failed'] });
  await assert.rejects(report({ trials: unanswered }, queries, folder, signal), /nothing to rank/);
});

test('mistakes show before the cluster is asked', async (t) => {
  const cwd = folderWith(t, { ...QUERIES, 'data.nt': '' });
  const broken = folderWith(t, { 'bad.rq': 'SELECT {' });
  for (const [args, status, message] of [
    [['--queries', '.', '--storage', 'orc,zip', 'data.nt'], 2, /--storage must be one of .*"zip"/],
    [['--queries', '.', '--schema', 'vt,pt', 'data.nt'], 2, /Name the cluster with --spark/],
    [['--queries', '.', '-'], 2, /Standard input can be read only once/],
    [['--queries', '.', 'missing.nt'], 1, /missing\.nt/],
    [['--queries', folderWith(t), 'data.nt'], 2, /no \.rq or \.sparql file/],
    [['--queries', broken, 'data.nt'], 1, /bad\.rq: Syntax error/],
  ]) {
    const result = await quadcube(['spark', 'tune', ...args], { cwd });
    assert.match(result.stderr, message);
    assert.equal(result.status, status);
  }
});
