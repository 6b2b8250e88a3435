import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertExplained, oxigraphCopy } from '../support/explained-tables.js';
import { answerOf, datasetWith, EX, prefixes, testDatabase } from '../support/library.js';
import { exampleCube, exampleJobs, lines, transform, trig } from './run.js';

const database = await testDatabase();
const T = '<<( :a :p :b )>>';

/** What the steps add to the data. They must remove just `removed`. */
function added(data, steps, removed = '') {
  const [before, after] = [trig(data), transform(trig(data), steps)].map(lines);
  assert.deepEqual(
    before.filter((line) => !after.includes(line)),
    lines(trig(removed)),
  );
  return after.filter((line) => !before.includes(line));
}
const assertAdds = (data, step, expected, removed) =>
  assert.deepEqual(added(data, [step], removed), lines(trig(expected)));

test('each example job treats a triple term as it treats a literal', () => {
  const [[, , term]] = trig(':s :p <<( :runway1 :coveredWith :slush )>> .');
  const withValue = (value) => [
    ...exampleCube,
    ...exampleCube
      .filter(([, , , graph]) => graph.endsWith('-mod>'))
      .map(([subject, , , graph]) => [subject, `<${EX}cites>`, value, graph]),
  ];
  // The IRI of a statement is a hash of its object.
  const comparable = (quads) =>
    lines(quads)
      .map((line) => line.replace(/statement:\w+/, ''))
      .sort();
  for (const [name, job] of exampleJobs) {
    const expected = transform(withValue('"value"'), job).map((quad) =>
      quad.map((part) => (part === '"value"' ? term : part)),
    );
    assert.deepEqual(comparable(transform(withValue(term), job)), comparable(expected), name);
  }
});

test('infer carries a triple term along, and concludes nothing of it or from it', () => {
  assertAdds(
    `:says rdfs:subPropertyOf :mentions ; rdfs:range :Claim . :p rdfs:domain :P . :x :says ${T} .`,
    { operator: 'infer' },
    `<ckr:global-inf> { :x :mentions ${T} }`,
  );
});

test('grouping replaces nothing inside a triple term, and takes none for a group', () => {
  assertAdds(
    `:a :kind :K ; :p :b . :r rdf:reifies ${T} . :c :kind ${T} ; :p :b .`,
    { operator: 'replace-by-grouping', groupingProperty: ':kind' },
    ':K :p :b .',
    ':a :p :b .',
  );
  const step = {
    operator: 'group-by-properties',
    groupingProperties: ['rdf:reifies'],
    groupingPredicate: ':in',
  };
  const groups = transform(
    trig(`:q rdf:reifies ${T} . :r rdf:reifies ${T} . :s rdf:reifies <<( :a :p :c )>> .`),
    [step],
  )
    .filter(([, predicate]) => predicate === `<${EX}in>`)
    .map(([, , group]) => group);
  assert.deepEqual([groups.length, new Set(groups).size], [3, 2]);
});

test('aggregates count triple terms and sort them last, but do not add them', () => {
  const values = `:x :v 7, ${T}, <<( :a :p 1 )>> .`;
  const step = (name) => ({ operator: 'aggregate', property: ':v', function: name });
  const result = (name) =>
    lines(transform(trig(values), [step(name)]).filter(([, p]) => p === `<${EX}v>`));
  assert.deepEqual(result('count'), lines(trig(':x :v 3 .')));
  assert.deepEqual(result('max'), lines(trig(':x :v <<( :a :p 1 )>> .')));
  assert.throws(() => result('sum'), /needs numbers.*<<\( /);
});

test('analytics find no node and no edge in a triple term', () => {
  const [plain, terms] = [
    ':a :p :c . :c :p :d . :d :p :a .',
    `:a :p ${T} . :d :p ${T} . :e :p <<( :c :p :a )>> .`,
  ];
  for (const operator of ['degrees', 'components', 'pagerank', 'triangles', 'shortest-paths']) {
    const steps = [{ operator, ...(operator === 'shortest-paths' && { from: ':a' }) }];
    assert.notDeepEqual(added(plain, steps), []);
    assert.deepEqual(added(plain + terms, steps), added(plain, steps), operator);
  }
});

test('reify writes rdf:reifies only if asked, and annotations then find its nodes', async () => {
  const data = `:a :p :b, ${T} .`;
  const plain = added(data, [{ operator: 'reify' }]);
  const extra = added(data, [{ operator: 'reify', reifies: true }]).filter(
    (line) => !plain.includes(line),
  );
  assert.deepEqual([plain.length, extra.length], [6, 2]);
  const dataset = await datasetWith(database, data + [...plain, ...extra].join('.\n') + '.');
  const rows = await answerOf(dataset, 'SELECT ?o { :a :p ?o {| a :p-type |} } ORDER BY ?o');
  assert.deepEqual(
    rows.map(({ o }) => o),
    trig(data).map(([, , object]) => object),
  );
});

test('a cube has triple terms as keys and values, and its tables agree with their SPARQL', async () => {
  const dataset = await datasetWith(
    database,
    `:f a :Claim ; :about <<( :a :p 10 )>> ; :weight 1 . :g a :Claim ; :about <<( :a :p 10 )>> ; :weight 2 .
     :h a :Claim ; :about <<( :b :p 10 )>>; :weight 4 . :i a :Claim ; :about <<( :a :p 9 )>> ; :weight 8 .
     :j a :Claim ; :about "10" ; :weight 16 .`,
  );
  const all = 'SELECT ?s ?o { { ?s :about ?o } UNION { GRAPH ?g { ?s :about ?o } } } ORDER BY ?s';
  const before = await answerOf(dataset, all);
  const dimensions = { about: { levels: { about: ':about' } } };
  await dataset.load([], { cube: { base: EX, prefixes, facts: { class: ':Claim' }, dimensions } });
  assert.deepEqual(await answerOf(dataset, all), before);
  const store = await oxigraphCopy(dataset);
  const rowsOf = async (request) => (await assertExplained(dataset, request, store)).rows;
  const sum = { name: 'w', function: 'sum', of: ':weight' };
  const rows = await rowsOf({ by: ['about.about'], measures: [sum] });
  const about = (subject, number) => `<<( <${EX}${subject}> <${EX}p> ${number} )>>`;
  assert.deepEqual(rows, [
    ['"10"', 16],
    [about('a', 9), 8],
    [about('a', 10), 3],
    [about('b', 10), 4],
  ]);
  const measures = [
    { name: 'n', function: 'count-distinct', of: ':about' },
    { name: 'inside', function: 'sum', pattern: '?f :about <<( :a :p ?n )>>', of: '?n' },
  ];
  assert.deepEqual(await rowsOf({ measures }), [[4, 29]]);
  await assert.rejects(dataset.table({ measures: [{ ...sum, of: ':about' }] }), /number/);
});

test('validate takes a triple term for a value of no datatype, class or kind of node', async () => {
  const dataset = await datasetWith(database, `:x :v ${T} .`);
  const valuesFailing = async (constraint) => {
    const content = `PREFIX : <${EX}> PREFIX sh: <http://www.w3.org/ns/shacl#>
      :S sh:targetSubjectsOf :v, :p ; sh:property [ sh:path :v ; ${constraint} ] .`;
    return (await dataset.validate({ content, format: 'turtle' })).results.map(
      ({ value }) => value?.termType,
    );
  };
  for (const constraint of ['sh:minCount 1 ; sh:maxCount 1', `sh:hasValue ${T}`, `sh:in ( ${T} )`])
    assert.deepEqual(await valuesFailing(constraint), [], constraint);
  for (const constraint of [
    'sh:datatype :t',
    'sh:class :C',
    'sh:nodeKind sh:IRIOrLiteral',
    'sh:minInclusive 1',
    'sh:pattern ".*"',
    'sh:maxLength 500',
    'sh:minLength 0',
    'sh:in ( <<( :a :p :c )>> )',
  ])
    assert.deepEqual(await valuesFailing(constraint), ['Quad'], constraint);
});
