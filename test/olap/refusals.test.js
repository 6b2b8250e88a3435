import assert from 'node:assert/strict';
import { test } from 'node:test';
import { z } from 'zod';
import { OPERATORS, parseJob } from '#dist/olap/job.js';
import { watchStopFlag } from '#dist/runtime/cancellation.js';
import {
  checked,
  describeCube,
  EX,
  exampleCube,
  exampleJobs,
  knowledgeGraphs,
  load,
  run,
  trig,
} from './run.js';

const example = load(exampleCube);
const extended = (text) => load([...exampleCube, ...trig(text)]);
const refuses = (action, message) => assert.throws(action, { code: 'invalid', message });

const toRegions = { operator: 'merge', levels: { ':place': ':Region' } };
const where = (value) => ({ operator: 'reify', where: [{ property: ':p', value }] });
const rollUp = (abstraction) => ({ ...toRegions, operator: 'roll-up', abstraction });
const sum = { property: ':hours', function: 'sum' };

const WRONG_STEPS = [
  ['merge', /^Step 2: A step must be a JSON object/],
  [{}, /^Step 2: Parameter "operator": It must be one of slice-dice, merge/],
  [
    { operator: 'marge' },
    /^Step 2: Parameter "operator": Unknown operator "marge". Nearest: merge,/,
  ],
  [{ operator: 'constructor' }, /Unknown operator "constructor"/],
  [{ operator: 'merge' }, /^Step 2 \(merge\): Parameter "levels": It is required/],
  [{ operator: 'merge', level: {} }, /"level": Unknown key "level". Nearest: levels,/],
  [{ ...toRegions, method: 'onion' }, /"method": Unknown method "onion". Nearest: union,/],
  [{ operator: 'merge', levels: [] }, /"levels": .*expected record/],
  [
    { operator: 'merge', levels: { 'rdx:a': ':b' } },
    /"levels.*Unknown prefix "rdx:". Nearest: rdf:,/,
  ],
  [
    { operator: 'merge', levels: { ':plaice': ':Region' } },
    /"levels": Unknown dimension .* Nearest: <\S+place>/,
  ],
  [{ operator: 'merge', levels: { ':place': ':Regio' } }, /Unknown level .* Nearest: <\S+Region>/],
  [
    { operator: 'merge', levels: { ':place': ':Day' } },
    /In dimension <\S+place>: Unknown level <\S+Day>/,
  ],
  [{ operator: 'slice-dice', coordinates: [] }, /"coordinates": It needs at least one/],
  [
    { operator: 'slice-dice', coordinates: [{}, { ':place': ':fiord' }] },
    /"coordinates\[1\]": .* Unknown member .* Nearest: <\S+fjord>/,
  ],
  [
    { operator: 'infer', rules: ['ranges'] },
    /"rules\[0\]": Unknown rule "ranges". Nearest: range,/,
  ],
  [
    { operator: 'reify', cells: [':fjord-man'] },
    /"cells": Unknown cell .* Nearest: <\S+fjord-mon>/,
  ],
  [{ operator: 'reify', cells: [], graphs: [] }, /"graphs": The scope is already given by "cells"/],
  [{ operator: 'reify', predicate: 'closedBy' }, /"predicate": "closedBy" is neither/],
  [{ operator: 'reify', predicate: ':a> <b' }, /"predicate": .* is neither/],
  [where('no:x'), /"where\[0\].value": Unknown prefix "no:"/],
  [where(3), /"where\[0\].value": It must be an IRI, or a literal/],
  [where({ value: 3 }), /"where\[0\].value.value": It must be a string/],
  [where({ value: 'a', lang: 'en' }), /Unknown key "lang". Nearest: /],
  [where({ value: 'a', language: 'en', datatype: 'xsd:int' }), /has a language exactly if/],
  [where({ value: '\ud83d' }), /half of a surrogate pair/],
  [{ operator: 'aggregate', ...sum, function: 'mean' }, /"function": Unknown function "mean"/],
  [
    { operator: 'replace-by-grouping', groupingProperty: ':kind', aggregates: [sum, sum] },
    /"aggregates": A property can be aggregated only once/,
  ],
  [
    { operator: 'pivot', dimension: ':time', property: ':on' },
    /"class": It is required, unless "where"/,
  ],
  [
    { operator: 'pivot', dimension: ':time', property: ':on', class: ':A', graphs: [':root-mud'] },
    /"graphs": Unknown module .* Nearest: <\S+root-mod>/,
  ],
  [rollUp(undefined), /"abstraction": It is required/],
  [
    rollUp({ operator: 'agregate' }),
    /"abstraction.operator": Unknown abstraction .* Nearest: aggregate/,
  ],
  [rollUp({ operator: 'aggregate', ...sum, cells: [] }), /"abstraction.cells": Unknown key/],
];

for (const [step, message] of WRONG_STEPS) {
  test(`${JSON.stringify(step)} is refused before any work`, () => {
    refuses(() => checked(example, [{ operator: 'infer' }, step]), message);
  });
}

test('what is no job is refused', () => {
  refuses(() => parseJob(null, {}), /A job must be a JSON object/);
  refuses(() => parseJob({ step: [] }, {}), /Unknown key "step". Nearest: steps/);
  refuses(() => parseJob({ steps: [] }, {}), /at least one step/);
  refuses(() => parseJob({ prefixes: { a: 'b' }, steps: [toRegions] }, {}), /"prefixes.a"/);
});

test("an IRI is full, bracketed, or prefixed by the job's prefixes before the dataset's", () => {
  const graphs = ['a:x', 'b:x', 'rdf:type', 'urn:x:y', 'b://host/x', '<ckr:global-inf>'];
  const job = { prefixes: { a: 'urn:job:' }, steps: [{ operator: 'reify', graphs }] };
  assert.deepEqual(parseJob(job, { a: 'urn:file:', b: 'urn:file:' }).steps[0].graphs, [
    '<urn:job:x>',
    '<urn:file:x>',
    '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>',
    '<urn:x:y>',
    '<b://host/x>',
    '<ckr:global-inf>',
  ]);
});

test('every parameter is described in JSON Schema', () => {
  for (const [name, { parameters }] of Object.entries(OPERATORS)) {
    const { properties } = z.toJSONSchema(parameters, { io: 'input' });
    for (const [key, { description }] of Object.entries(properties)) {
      assert.ok(description, `${name} ${key}`);
    }
  }
});

const MALFORMED = [
  [':root :place :north', /cell <\S+root> has the members .* in dimension <\S+place>/],
  [':new a olap:Cell; :place :north', /cell <\S+new> has no member in dimension <\S+time>/],
  [
    ':new a olap:Cell; :place :north; :time :always',
    /<\S+northern> and <\S+new> have the same coord/,
  ],
  [
    ':anywhere olap:rollsUpTo :lagoon',
    /dimension <\S+place> has a cycle: .*lagoon> rolls up to <\S+south>/,
  ],
  [':root ckr:hasAssertedModule :other', /cell <\S+root> has the modules/],
  [':root-mod ckr:closureOf :northern', /<\S+root-mod> is a module of <\S+root> and again of/],
  ['ckr:global ckr:closureOf :root', /global> cannot be a module of cell <\S+root>/],
];

for (const [statement, message] of MALFORMED) {
  test(`a cube with "${statement}" is refused by what needs the cube`, () => {
    const snapshot = extended(`ckr:global { ${statement} }`);
    refuses(() => checked(snapshot, [toRegions]), message);
    refuses(() => describeCube(snapshot), message);
    refuses(() => knowledgeGraphs(snapshot, `<${EX}root>`), message);
    assert.equal(
      run(snapshot, [{ operator: 'reify', graphs: [':northern-mod', ':root-mod'] }]).added,
      12,
    );
  });
}

test('a later step may name the cell that a merge creates, but no other', () => {
  const created = describeCube(run(example, [toRegions]).snapshot).cells.find(
    ({ iri, coordinates }) => iri.startsWith('urn:') && coordinates[`${EX}place`] === `${EX}south`,
  );
  const reify = (cell) => ({ operator: 'reify', predicate: ':hours', cells: [cell] });
  const growth =
    run(example, [toRegions, reify(created.iri)]).added - run(example, [toRegions]).added;
  assert.equal(growth, 3);
  refuses(() => checked(example, [reify(created.iri), toRegions]), /^Step 1 .* Unknown cell/);
  refuses(() => checked(example, [toRegions, reify(':nowhere')]), /^Step 2 .* Unknown cell/);
  refuses(() => run(example, [toRegions, reify(':fjord-mon')]), /^Step 2 .* Unknown cell/);
});

test('a later step may name a cell that is inferred to be one', () => {
  const snapshot = extended(`
    ckr:global { :Notice rdfs:subClassOf olap:Cell. :new a :Notice; :place :south; :time :always }
    :new-mod { :a :b :c }`);
  const reify = { operator: 'reify', cells: [':new'] };
  refuses(() => checked(snapshot, [reify]), /Unknown cell/);
  const infer = { operator: 'infer' };
  assert.equal(run(snapshot, [infer, reify]).added, run(snapshot, [infer]).added + 3);
});

test('a sum of what is no number names the individual and the value', () => {
  const snapshot = extended(':fjord-mon-mod { :closure1 :hours "a while" }');
  const message = /^Step 1 .*"sum" needs numbers, but <\S+closure1> has the <\S+hours> "a while"/;
  refuses(() => run(snapshot, [{ operator: 'aggregate', ...sum }]), message);
  const grouping = {
    operator: 'replace-by-grouping',
    groupingProperty: ':reason',
    aggregates: [sum],
  };
  refuses(() => run(snapshot, [grouping]), message);
});

test('every operator stops when told to', (t) => {
  t.after(() => watchStopFlag(new Int32Array(1)));
  describeCube(example);
  watchStopFlag(Int32Array.of(1));
  for (const [name, job] of exampleJobs) {
    assert.throws(() => run(example, job), { code: 'cancelled' }, name);
  }
});
