import assert from 'node:assert/strict';
import { test } from 'node:test';
import { randomCube, sourcesOf } from '../../support/random-cubes.js';
import { bothEngines } from '../../support/spark-loads.js';

const newPair = await bothEngines();

test('the sample of flights becomes the cube that the embedded engine builds', async () => {
  const { refusal, codes } = await (
    await newPair()
  ).load([], { cube: 'examples/flights/cube.yaml' });
  assert.equal(refusal, undefined);
  assert.ok(codes.includes('links-without-target'));
});

test('build-cube places plain RDF as the embedded engine does', async () => {
  const [pair, cube] = [await newPair(), randomCube(2, 'rdf')];
  await pair.load(sourcesOf(cube));
  const { refusal } = await pair.step({ operator: 'build-cube', definition: cube.definition });
  assert.equal(refusal, undefined);
});
