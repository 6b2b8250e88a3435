import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Parser } from 'n3';
import { readLines } from '#dist/formats/read/lines/read-lines.js';
import { generateCube } from '#dist/olap/generate/generate.js';
import { cubeJobs } from '../../bench/cube/jobs.js';
import { naiveStep } from '../support/naive-olap/index.js';
import { build, byValue, checked, describeCube, lines, quadsOf, run } from './run.js';

const generate = (options) => Buffer.concat([...generateCube(options)]);

const loadGenerated = (quads) =>
  build(
    (builder) => readLines(generate({ quads }), builder, { format: 'nquads', labelPrefix: '' }),
    2,
  );

for (const quads of [2000, 7777, 150_000]) {
  test(`a cube of ${quads} quads has about so many, all distinct, in a tree of cells`, () => {
    const snapshot = loadGenerated(quads);
    const { size } = snapshot.tensor;
    assert.ok(Math.abs(size / quads - 1) < 0.02, `${size} quads`);
    assert.equal(
      new Parser({ format: 'n-quads' }).parse(generate({ quads }).toString()).length,
      size,
    );
    const { cells, dimensions } = describeCube(snapshot);
    assert.equal(cells.filter((cell) => cell.quads > 0).length, 63);
    assert.deepEqual(
      dimensions.map(({ levels }) => levels.map(({ memberCount }) => memberCount)),
      [
        [1, 8, 32],
        [1, 2, 8],
        [1, 4, 8, 16],
        [1, 4, 16],
      ],
    );
  });
}

test('the seed decides the bytes', () => {
  const [first, again, other] = [7, 7, 8].map((seed) => generate({ quads: 2000, seed }));
  assert.ok(first.equals(again));
  assert.ok(!first.equals(other));
});

test('a faithful cube is as large, and its numbers do not repeat', () => {
  const [plain, faithful] = [false, true].map((faithful) =>
    generate({ quads: 50_000, faithful }).toString(),
  );
  const numbersIn = (text) => text.match(/"\d+"/g);
  assert.equal(faithful.split('\n').length, plain.split('\n').length);
  assert.equal(new Set(numbersIn(faithful)).size, numbersIn(faithful).length);
  assert.ok(new Set(numbersIn(plain)).size < numbersIn(plain).length / 4);
  assert.doesNotMatch(faithful, /dailyLink/);
});

test('a size that cannot be is refused at once', () => {
  for (const quads of [1999, 2500.5, NaN, Infinity]) {
    assert.throws(() => generateCube({ quads }), { code: 'invalid', message: /at least 2000/ });
  }
});

const small = loadGenerated(3000);

for (const { name, setup, job } of cubeJobs(describeCube(small))) {
  test(`the benchmark's ${name} changes a generated cube as the naive implementation does`, () => {
    const source = setup ? run(small, setup).snapshot : small;
    const { snapshot, added, removed } = run(source, job, 2);
    const expected = checked(source, job).steps.reduce(naiveStep, quadsOf(source));
    const comparable = (quads) => lines(quads.map((quad) => quad.map(byValue)));
    assert.deepEqual(comparable(quadsOf(snapshot)), comparable(expected));
    assert.ok(added + removed > 0);
  });
}
