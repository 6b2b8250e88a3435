import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checked, describeCube, EX, exampleCube, load, run, trig } from './run.js';

const extended = (text) => load([...exampleCube, ...trig(text)]);

test('cells that differ in any of many dimensions stay apart, until a merge joins them', () => {
  // Twelve dimensions of twenty members are more than one sort key holds.
  const dimensions = Array.from({ length: 12 }, (_, d) => `:d${d}`);
  const cell = (name, members) =>
    `:${name} a olap:Cell ; ${dimensions.map((d, i) => `${d} ${d}-${members(i)}`).join(' ; ')} .`;
  const statements = [
    ...dimensions.map((d) => `${d} rdfs:subPropertyOf olap:hasDimensionAttributeValue .`),
    ...Array.from({ length: 20 }, (_, i) => cell(`even${i}`, () => i)),
    ...dimensions.map((_, odd) => cell(`odd${odd}`, (d) => Number(d === odd))),
    ...Array.from({ length: 20 }, (_, i) => `:d11-${i} olap:rollsUpTo :top .`),
    ':top olap:atLevel :All .',
  ];
  const snapshot = load(trig(`ckr:global { ${statements.join('\n')} }`));
  assert.equal(describeCube(snapshot).cellCount, 32);
  const merged = run(snapshot, [{ operator: 'merge', levels: { ':d11': ':All' } }]).snapshot;
  assert.equal(describeCube(merged).cellCount, 31);
});

test("a module that has the name of another cell's inferred one is refused", () => {
  const snapshot = extended(
    'ckr:global { :new :place :south ; :time :always ; ckr:hasAssertedModule :root-inf }',
  );
  assert.throws(() => checked(snapshot, [{ operator: 'infer' }]), {
    message: /<\S+root-inf> is a module of <\S+new> and again of <\S+root>/,
  });
});

test('a pivot takes an inferred module, whether or not it has triples', () => {
  const snapshot = extended(':northern-inf { :runway1 :open true }');
  const pivot = { operator: 'pivot', dimension: ':place', property: ':in', class: ':Runway' };
  assert.equal(run(snapshot, [{ ...pivot, graphs: [':northern-inf', ':root-inf'] }]).added, 1);
});

test('a member of a hand-written cube is described with its label', () => {
  const [{ members }] = describeCube(
    extended('ckr:global { :north rdfs:label "Nord"@de }'),
  ).dimensions;
  assert.equal(members.find(({ iri }) => iri === `${EX}north`).label, 'Nord');
});
