/** Cases that small random cubes do not reach, and choices that the naive implementation shares. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Relation } from '#dist/reasoning/closure/relation.js';
import { naiveStep } from '../support/naive-olap/index.js';
import {
  checked,
  describeCube,
  EX,
  exampleCube,
  lines,
  load,
  quadsOf,
  run,
  transform,
  trig,
} from './run.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('\n');
const same = (quads, text) => assert.deepEqual(lines(quads), lines(trig(text)));
const inGraph = (quads, name) => quads.filter((quad) => quad[3] === `<${EX}${name}>`);
const dimension = (name) => `${name} rdfs:subPropertyOf olap:hasDimensionAttributeValue.`;

test('the cube is described a page at a time', () => {
  const snapshot = load(exampleCube);
  const { cells, dimensions, cellCount } = describeCube(snapshot);
  assert.equal(cellCount, 5);
  assert.deepEqual(
    cells.find(({ iri }) => iri === `${EX}northern`),
    {
      iri: `${EX}northern`,
      coordinates: { [`${EX}place`]: `${EX}north`, [`${EX}time`]: `${EX}always` },
      module: `${EX}northern-mod`,
      quads: 2,
      inferredModule: `${EX}northern-inf`,
      inferredQuads: 0,
    },
  );
  assert.deepEqual(
    dimensions[0].levels.map(({ iri, memberCount }) => `${iri.slice(EX.length)} ${memberCount}`),
    ['AllPlaces 1', 'Region 2', 'Airport 3'],
  );
  const page = describeCube(snapshot, { offset: 4, limit: 2 });
  assert.deepEqual(page.cells, cells.slice(4));
  assert.deepEqual(page.dimensions[0].members, dimensions[0].members.slice(4, 6));
  assert.deepEqual(describeCube(load([])).cells, []);
});

test('a step that selects nothing changes nothing', () => {
  const steps = [
    { operator: 'reify', class: ':Unheard' },
    { operator: 'reify', graphs: [':unheard'] },
    { operator: 'aggregate', property: ':unheard', function: 'sum' },
    { operator: 'replace-by-grouping', groupingProperty: ':unheard' },
    { operator: 'group-by-properties', groupingProperties: [':unheard'], groupingPredicate: ':g' },
    { operator: 'infer', rules: ['hasValue'] },
  ];
  for (const quads of [exampleCube, [], trig(':a :b :c.')]) {
    const { added, removed } = run(load(quads), steps);
    assert.deepEqual([added, removed], [0, 0]);
  }
});

test('slices that a step leaves alone are shared with its source', () => {
  const source = load(exampleCube);
  const { snapshot } = run(source, [
    { operator: 'aggregate', property: ':hours', function: 'sum' },
  ]);
  const rebuilt = [...snapshot.tensor.slices()]
    .filter(({ predicate, words }) => words.buffer !== source.tensor.slice(predicate).words.buffer)
    .map(({ predicate }) => snapshot.dictionary.term(predicate));
  assert.deepEqual(rebuilt, [`<${EX}hours>`]);
});

test('generated IRIs are fixed for all time', () => {
  // printf '<urn:s> <urn:p> "é" <urn:g>' | sha256sum
  const result = transform(trig('<urn:g> { <urn:s> <urn:p> "é" }'), [{ operator: 'reify' }]);
  assert.ok(
    result.some(
      ([subject]) => subject === '<urn:quadcube:statement:f18d815837e71af59e9934f5411b8572>',
    ),
  );
});

test('a term of any length goes into a generated IRI whole', () => {
  const quads = trig(times(2, (i) => `:s :p "${'long '.repeat(5000)}${i}".`));
  const step = { operator: 'reify' };
  assert.deepEqual(lines(transform(quads, [step])), lines(naiveStep(quads, step)));
});

const AGGREGATES = [
  ['sum', '9007199254740991, 2', '9007199254740993'],
  ['sum', '0.1, 0.2', '0.3'],
  ['sum', '"07"^^xsd:int', '7'],
  ['sum', '1, "0.5"^^xsd:float', '"1.5E0"^^xsd:float'],
  ['sum', '1e16, 1e0, 10e-1', '1.0000000000000002E16'],
  ['avg', '1, 2', '1.5'],
  ['count', '1, 01, :x', '3'],
  ['min', '1, 01, 1.5', '01'],
  ['max', '9007199254740993, 9007199254740992', '9007199254740993'],
  ['max', '"a", "b", :z', '"b"'],
];

for (const [name, values, result] of AGGREGATES) {
  test(`the ${name} of ${values} is ${result}, in either order`, () => {
    const quads = trig(`:s :p ${values}.`);
    const steps = [{ operator: 'aggregate', property: ':p', function: name }];
    for (const order of [quads, quads.toReversed()])
      same(transform(order, steps), `:s :p ${result}.`);
  });
}

test('a group aggregates its own values with those it takes over, before equal ones collapse', () => {
  const step = {
    operator: 'replace-by-grouping',
    groupingProperty: ':in',
    aggregates: [{ property: ':span', function: 'sum' }],
  };
  const links = ':a :in :g. :b :in :g. :other :span 1, 2.';
  same(
    transform(trig(`${links} :a :span 30. :b :span 30. :g :span 5.`), [step]),
    `${links} :g :span 65.`,
  );
});

test('infer drops what no longer follows', () => {
  const stale = trig(':lagoon-tue-inf { :runway9 a :Runway }');
  const infer = [{ operator: 'infer' }];
  assert.deepEqual(
    lines(transform([...exampleCube, ...stale], infer)),
    lines(transform(exampleCube, infer)),
  );
});

test('premises from cells of which neither covers the other meet in the first cell below both', () => {
  const cube = trig(`
    ckr:global {
      :monday1 olap:rollsUpTo :monday.
      :mondays a olap:Cell; :place :anywhere; :time :monday.
      :fjord-mon1 a olap:Cell; :place :fjord; :time :monday1.
    }
    :mondays-mod { :Runway rdfs:subClassOf :Busy }`);
  const result = transform([...exampleCube, ...cube], [{ operator: 'infer' }]);
  same(
    result.filter(([, , object, graph]) => object === `<${EX}Busy>` && graph.endsWith('-inf>')),
    times(2, (i) => `:${['fjord', 'tundra'][i]}-mon-inf { :runway1 a :Busy. :runway2 a :Busy }`),
  );
});

test('a transitive property is closed along a long chain', () => {
  const quads = trig(
    `:p owl:propertyChainAxiom (:p :p). ${times(60, (i) => `:n${i} :p :n${i + 1}.`)}`,
  );
  assert.equal(run(load(quads, 3), [{ operator: 'infer' }]).added, (61 * 60) / 2 - 60);
});

test('inference along a transitive chain draws each conclusion only a few times', (t) => {
  const conclude = t.mock.method(Relation.prototype, 'find');
  const quads = trig(`rdfs:subClassOf owl:propertyChainAxiom (rdfs:subClassOf rdfs:subClassOf).
    ${times(60, (i) => `:C${i} rdfs:subClassOf :C${i + 1}. :x${i} a :C${i}.`)}`);
  const { added } = run(load(quads), [{ operator: 'infer' }]);
  assert.equal(added, 61 * 60 - 60);
  assert.ok(conclude.mock.callCount() < 5 * added, `${conclude.mock.callCount()} conclusions`);
});

test('an individual that every cell describes is looked up in the right ones', () => {
  const at = (name, i) => (i === 0 ? `:${name}` : `:${name}${i}`);
  const cells = times(36, (n) => {
    const [x, y] = [n % 6, Math.floor(n / 6)];
    const chain = n === 1 ? ':r owl:propertyChainAxiom (:p :q).' : '';
    return `
      ckr:global { :c${n} a olap:Cell; :x ${at('west', x)}; :y ${at('up', y)} }
      :c${n}-mod { :hub a :C${n % 7}; :q :g${n}. :n${n} :p :hub. :C${n % 5} rdfs:subClassOf :C${n % 3}.
                   :q rdfs:range :C${n % 4}. ${chain} }`;
  });
  const members = times(
    5,
    (i) => `:west${i + 1} olap:rollsUpTo :west. :up${i + 1} olap:rollsUpTo :up.`,
  );
  const quads = trig(`ckr:global { ${dimension(':x')} ${dimension(':y')} ${members} } ${cells}`);
  const snapshot = load(quads, 2);
  for (const step of [
    { operator: 'infer' },
    { operator: 'replace-by-grouping', groupingProperty: ':q', class: ':C3' },
    { operator: 'pivot', dimension: ':x', property: ':at', class: ':C1' },
  ]) {
    const expected = naiveStep(quads, checked(snapshot, [step]).steps[0]);
    assert.deepEqual(lines(quadsOf(run(snapshot, [step], 2).snapshot)), lines(expected));
  }
});

test('a hierarchy may be deeper than the call stack', () => {
  const quads = trig(`
    ckr:global {
      ${dimension(':d')} ${times(20_000, (i) => `:m${i} olap:directlyRollsUpTo :m${i + 1}.`)}
      :m20000 olap:atLevel :Top. :low a olap:Cell; :d :m0. :high a olap:Cell; :d :m20000.
    }
    :low-mod { :a :b :c }`);
  const result = transform(quads, [{ operator: 'merge', levels: { ':d': ':Top' } }]);
  same(inGraph(result, 'high-mod'), ':high-mod { :a :b :c }');
});

test('slicing one dimension keeps the members that it shares with another', () => {
  const quads = trig(`ckr:global {
    ${dimension(':from')} ${dimension(':to')}
    :oslo olap:rollsUpTo :world. :rome olap:rollsUpTo :world.
    :out a olap:Cell; :from :oslo; :to :rome. :back a olap:Cell; :from :rome; :to :oslo.
  }`);
  const { snapshot } = run(load(quads), [
    { operator: 'slice-dice', coordinates: [{ ':from': ':oslo' }] },
  ]);
  assert.deepEqual(
    describeCube(snapshot).cells.map(({ coordinates }) => Object.values(coordinates)),
    [[`${EX}oslo`, `${EX}rome`]],
  );
});

test("a subject's values are aggregated together, however many there are", () => {
  const quads = trig(times(30_000, (i) => `:s${i % 2} :p ${i}.`));
  const { snapshot } = run(
    load(quads),
    [{ operator: 'aggregate', property: ':p', function: 'count' }],
    3,
  );
  same(quadsOf(snapshot), ':s0 :p 15000. :s1 :p 15000.');
});
