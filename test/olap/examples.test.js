import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { termFromId, DataFactory } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { parseJob } from '#dist/olap/job.js';
import { naiveStep } from '../support/naive-olap/index.js';
import { outsideData } from '../support/outside-data.js';
import {
  byValue,
  describeCube,
  EX,
  exampleCube,
  exampleJobs,
  lines,
  load,
  readProjectFile,
  transform,
  trig,
} from './run.js';

/** The expected results number their generated IRIs, so those are compared like blank nodes. */
function upToRenaming(quads) {
  const node = (term) =>
    term.startsWith('<urn:quadcube:')
      ? DataFactory.blankNode(term)
      : term.startsWith('<<')
        ? DataFactory.literal(term)
        : termFromId(byValue(term));
  return quads.map((quad) => DataFactory.quad(...quad.map(node)));
}

for (const [name, job] of exampleJobs) {
  test(`the example job ${name} gives its expected result`, () => {
    const actual = transform(exampleCube, job);
    const expected = trig(readProjectFile(`test/fixtures/olap/${name}.trig`));
    assert.ok(isomorphic(upToRenaming(actual), upToRenaming(expected)), lines(actual).join('\n'));
  });
}

test('every example in the operator reference changes the example cube', () => {
  const examples = [...readProjectFile('docs/operators.md').matchAll(/```json\n([^`]*)```/g)];
  assert.ok(examples.length >= 9);
  for (const [, text] of examples) {
    const json = JSON.parse(text);
    const job = json.steps ? json : { prefixes: { ex: EX }, steps: [json] };
    assert.notDeepEqual(lines(transform(exampleCube, job)), lines(exampleCube), text);
  }
});

const reference = outsideData('kgolap-reference');

test("the reference implementation's cube loads unchanged and can be worked on", reference, () => {
  const quads = ['atm-3D-cube.trig', 'atm-3D-object-slicedice.trig'].flatMap((file) =>
    trig(readFileSync(join(reference.path, file), 'utf8')),
  );
  const prefixes = {
    cube: 'http://example.org/kgolap/cube-model#',
    obj: 'http://example.org/kgolap/object-model#',
  };
  const levels = {
    'cube:hasAircraft': 'cube:Level_Aircraft_All',
    'cube:hasLocation': 'cube:Level_Location_Region',
    'cube:hasDate': 'cube:Level_Date_Year',
  };
  const steps = [
    { operator: 'infer' },
    {
      operator: 'slice-dice',
      coordinates: [{ 'cube:hasLocation': 'cube:Level_Location_Region-LOVV' }],
    },
    { operator: 'merge', levels },
    {
      operator: 'replace-by-grouping',
      groupingProperty: 'obj:usageType',
      class: 'obj:ManoeuvringAreaUsage',
    },
  ];
  const job = { prefixes, steps };
  const result = transform(quads, job);
  assert.deepEqual(lines(result), lines(parseJob(job, {}).steps.reduce(naiveStep, quads)));

  const cells = (own) => describeCube(load(own)).cells.map(({ iri }) => iri.split('#')[1]);
  assert.equal(cells(quads).length, 14);
  assert.deepEqual(cells(result).sort(), ['Ctx-0', 'Ctx-1']);
  const obj = (name) => `<${prefixes.obj}${name}>`;
  const landing = [obj('forbid'), obj('operation'), obj('landing'), `<${prefixes.cube}Ctx-1-mod>`];
  assert.ok(lines(result).includes(landing.join(' ')));
});
