/** Random searches between random writes, against BM25 worked out from the quads alone. */
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { setClockRate, SLOW } from '../support/clock.js';
import { answerOf, datasetWith, EX, testDatabase } from '../support/library.js';
import { Dice } from '../support/random-query-data.js';
import { setThresholds, TINY } from '../support/thresholds.js';

const TEXT_QUERY = '<http://jena.apache.org/text#query>';
const WORDS = 'a ab abc abd abcde abcdf b ba bab c cab cabin d x1 x10 x11 y z zz'.split(' ');

after(() => setThresholds());
setThresholds(TINY);
const database = await testDatabase({ workers: 2, shards: 2 });

function expectedRows(quads, properties, phrases) {
  const searched = [...quads.values()].filter(({ p }) => properties.includes(p));
  const texts = [...new Set(searched.map(({ p, text }) => `${p} ${text}`))].map((one) =>
    one.split(' ').slice(1),
  );
  const mean = texts.flat().length / texts.length;
  const is = (word, wanted) =>
    wanted.endsWith('*') ? word?.startsWith(wanted.slice(0, -1)) : word === wanted;
  const weight = (wanted) => {
    const n = texts.filter((words) => words.some((word) => is(word, wanted))).length;
    return Math.log(1 + (texts.length - n + 0.5) / (n + 0.5));
  };
  const rows = new Map();
  for (const { s, p, text } of searched.filter(({ g }) => !g)) {
    const words = text.split(' ');
    let score = 0;
    for (const phrase of phrases) {
      const count = words.filter((_, at) =>
        phrase.every((one, i) => is(words[at + i], one)),
      ).length;
      const norm = 1.2 * (0.25 + (0.75 * words.length) / mean);
      score += (phrase.reduce((sum, one) => sum + weight(one), 0) * count) / (count + norm);
    }
    if (score > 0) rows.set(`<${EX}${s}> <${EX}${p}> "${text}"`, score);
  }
  return rows;
}

test('matches and scores are exact through writes, folds and compactions', async () => {
  for (let seed = 1; seed <= Number(process.env.QUADCUBE_RANDOM_DATASETS ?? 2); seed++) {
    // A delta that is left to grow is indexed in steps.
    setThresholds(seed % 2 ? TINY : { ...TINY, foldedChanges: 1000, deltaQuads: 1000 });
    const dice = new Dice(seed);
    const word = () => dice.pick(WORDS);
    const pool = dice.several(150, 150, () => dice.several(1, 6, word).join(' '));
    const quad = () => ({
      s: `s${dice.between(0, 9)}`,
      p: dice.pick(['p', 'p', 'q']),
      text: dice.pick(pool),
      g: dice.pick(['', '', 'g']),
    });
    const line = ({ s, p, text, g }) =>
      g ? `GRAPH :${g} { :${s} :${p} "${text}" }` : `:${s} :${p} "${text}" .`;
    const quads = new Map(dice.several(60, 60, quad).map((one) => [line(one), one]));
    const dataset = await datasetWith(database, [...quads.keys()].join('\n'));
    for (let step = 0; step < 60; step++) {
      const most = dice.chance(0.1) ? 16 : 2;
      const removed = dice.several(0, most, () => dice.pick([...quads.keys()]));
      const added = dice.several(0, most, quad);
      for (const key of removed) quads.delete(key);
      for (const one of added) quads.set(line(one), one);
      await dataset.update(
        `DELETE DATA { ${removed.join(' ')} } ; INSERT DATA { ${added.map(line).join(' ')} }`,
        { prefixes: { '': EX } },
      );

      const phrases = dice.several(1, 3, () =>
        dice.pick([[word()], [`${word()}*`], [word(), word()]]),
      );
      const search = phrases.map((one) => (one.length > 1 ? `"${one.join(' ')}"` : one)).join(' ');
      const property = dice.pick(['p', 'q', '']);
      const right = `(${property && `:${property}`} '${search}')`;
      const rows = await answerOf(dataset, `SELECT * { (?s ?n ?l ?g ?p) ${TEXT_QUERY} ${right} }`);
      const expected = expectedRows(quads, property ? [property] : ['p', 'q'], phrases);
      const where = `seed ${seed}, step ${step}: ${right}`;
      assert.equal(rows.length, expected.size, where);
      const scores = rows.map(({ n }) => parseFloat(n.slice(1)));
      rows.forEach(({ s, p, l }, i) => {
        assert.ok(Math.abs(scores[i] - expected.get(`${s} ${p} ${l}`)) < 1e-5, where);
        assert.ok(i === 0 || scores[i] <= scores[i - 1], where);
      });
    }
  }
});

test('a fold or a large write adds a small index, and leaves the large one', async () => {
  setThresholds(TINY);
  const notes = (from, to) =>
    Array.from({ length: to - from }, (_, i) => `:s${from + i} :note "note n${from + i}" .`);
  const dataset = await datasetWith(database, notes(0, 1000).join('\n'));
  const count = async () =>
    (await answerOf(dataset, `SELECT ?s { ?s ${TEXT_QUERY} 'note' }`)).length;
  const bytesOf = (wanted) => dataset.describe().indexes.find(({ name }) => name === wanted)?.bytes;
  assert.equal(bytesOf('text'), undefined);
  assert.equal(await count(), 1000);
  const built = bytesOf('text');

  const insert = (lines) =>
    dataset.update(`INSERT DATA { ${lines.join(' ')} }`, { prefixes: { '': EX } });
  for (const line of notes(1000, 1020)) await insert([line]);
  await insert(notes(1020, 1050));
  assert.equal(bytesOf('text'), built);
  assert.equal(await count(), 1050);
  assert.equal(bytesOf('text'), built);
  assert.ok(bytesOf('text-changes') < built / 10);

  await insert(notes(1050, 2000));
  assert.equal(await count(), 2000);
  assert.ok(bytesOf('text') > built);
  assert.equal(bytesOf('text-changes'), undefined);
});

test('a join with a search has the same answer when workers share it', async (t) => {
  setClockRate(t, SLOW);
  const lines = Array.from({ length: 200 }, (_, i) => `:s${i} :p "${WORDS[i % 19]} a" ; :n 1, 2 .`);
  const dataset = await datasetWith(database, lines.join('\n'));
  const rowsOf = async (where) =>
    (await answerOf(dataset, `SELECT ?s ?score ?n { ${where} }`)).map(JSON.stringify).sort();
  const search = `(?s ?score) ${TEXT_QUERY} ('a c*' 50)`;
  const expected = await rowsOf(`${search} VALUES ?n { 1 2 }`);
  assert.equal(expected.length, 100);
  assert.deepEqual(await rowsOf(`${search} . ?s :n ?n`), expected);
  assert.deepEqual(await rowsOf(`?s :n ?n OPTIONAL { ${search} } FILTER BOUND(?score)`), expected);
});
