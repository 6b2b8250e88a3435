import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { isomorphic } from 'rdf-isomorphic';
import { guard, unguard } from '#dist/formats/property-graph/formula-guard.js';
import { collect, datasetWith, EX } from '../../support/library.js';
import { literal, RDF, XSD } from '../../support/terms.js';
import { database, linesOf, loaded, tablesOf, written } from './graphs.js';

const TYPE = `<${RDF}type>`;
const pieces = (...choices) =>
  fc.array(fc.constantFrom(...choices), { maxLength: 4 }).map((parts) => parts.join(''));
const text = pieces(...`a;,"'=-+@ \t\r\n<&[]\\é😀`, ']]>');
const name = fc.oneof(
  fc
    .constantFrom('a', 'b', 'labels', 'uri', 'graph', 'label', 'edge')
    .map((local) => `<${EX}${local}>`),
  pieces(
    'a',
    ';',
    ',',
    '-',
    '%3D',
    '%20',
    '%5E%5E',
    '%7B',
    '%',
    '@en',
    '%40en',
    '[]',
    '%5B%5D',
    ':',
    '%3A',
    '_',
    '&',
    'é',
    '(',
  ).map((local) => `<${EX}${local}>`),
  fc.constant('<urn:x>'),
);
const resource = fc.oneof({ arbitrary: name, weight: 4 }, fc.constantFrom('_:x', '_:e1'));
const TYPED = {
  integer: ['1', '-07', '9223372036854775807', '9223372036854775808', 'many', ''],
  int: ['5', '-5'],
  decimal: ['-1.50', '.5', '0.12345678901234567890123'],
  double: ['1.0E0', '-INF', 'NaN', '2'],
  float: ['1.5'],
  boolean: ['true', 'false', 'TRUE'],
  date: ['2024-02-29', '2024-02-29Z', '-0044-03-15'],
  dateTime: ['2024-01-01T10:00:00', '2024-01-01T10:00:00.5+01:00', '2024-01-01T24:00:00'],
  time: ['10:00:00', '10:00:00-05:00'],
  duration: ['P1D', '-PT2H'],
  gYear: ['1999'],
};
const value = fc.oneof(
  text.map((lexical) => literal(lexical)),
  fc.tuple(text, fc.constantFrom('en', 'de-at')).map(([lexical, tag]) => literal(lexical, '', tag)),
  fc.tuple(text, name).map(([lexical, type]) => literal(lexical, type.slice(1, -1))),
  fc.constantFrom(
    ...Object.entries(TYPED).flatMap(([type, forms]) =>
      forms.map((form) => literal(form, XSD + type)),
    ),
  ),
);
const statement = fc.oneof(
  fc.tuple(resource, name, value, fc.constant('')),
  fc.tuple(fc.constant(`<${EX}a>`), fc.constantFrom(`<${EX}b>`, TYPE), value, fc.constant('')),
  fc.tuple(resource, fc.constant(TYPE), resource, fc.constant('')),
  fc.tuple(resource, name, resource, fc.oneof(fc.constant(''), resource)),
);

const FORMATS = {
  GraphML: async (dataset, options) => ({ graph: await written(dataset, 'graphml', options) }),
  CSV: tablesOf,
};

for (const [format, filesOf] of Object.entries(FORMATS)) {
  test(`random quads come back from ${format} as they were`, async () => {
    const options = fc.record({ base: fc.constantFrom(undefined, EX), rawCsv: fc.boolean() });
    const property = fc.asyncProperty(
      fc.array(statement, { maxLength: 40, size: 'max' }),
      options,
      async (quads, options) => {
        const source = await loaded({
          'data.nq': quads.map((quad) => `${quad.join(' ')} .\n`).join(''),
        });
        const copy = await loaded(await filesOf(source, options), options);
        const [before, after] = await Promise.all(
          [source, copy].map((each) => collect(each.match())),
        );
        if (!isomorphic(before, after))
          assert.deepEqual(await linesOf(copy), await linesOf(source));
        await Promise.all([source, copy].map(({ name }) => database.dropDataset(name)));
      },
    );
    await fc.assert(property, { seed: 8, numRuns: Number(process.env.QUADCUBE_TEST_SEEDS ?? 60) });
  });

  test(`${format} changes only what the manual says`, async () => {
    const source = await datasetWith(
      database,
      ':g { :a a :C ; :n +1 ; :ok "1"^^xsd:boolean ; :to :b } :h { :a :n +1 }',
    );
    assert.deepEqual(await linesOf(await loaded(await filesOf(source))), [
      ':a :n "1"^^xsd:integer',
      ':a :ok "true"^^xsd:boolean',
      ':a :to :b :g',
      ':a rdf:type :C',
    ]);
    const one = { graph: `${EX}h` };
    assert.deepEqual(await linesOf(await loaded(await filesOf(source, one), one)), [
      ':a :n "1"^^xsd:integer :h',
    ]);
  });

  test(`${format} carries many chunks, and changes that are not folded yet`, async () => {
    const lines = Array.from(
      { length: 9000 },
      (_, i) => `:n${i} :text "${'é\\n'.repeat(40)}${i}" ; :to :n${(i * 7) % 9000} .`,
    );
    const source = await datasetWith(database, lines.join('\n'));
    await source.update(
      `PREFIX : <${EX}> DELETE WHERE { :n5 ?p ?o } ; INSERT DATA { :n6 :text "more" . :new :fresh 1, :n7 }`,
    );
    assert.deepEqual(await linesOf(await loaded(await filesOf(source))), await linesOf(source));
  });
}

test('the tables have the headers that Neo4j takes', async () => {
  const dataset = await datasetWith(
    database,
    `:ann a :Person, :Pilot ; :age -30 ; :name "Ann", "Änn"@de ; :tag "x", "y" ; :note "a;b", "c" ; :height 1.70 ;
       :born "1990-01-02"^^xsd:date .
     :bob :age "old" ; :tag "=1+1" . :g { :ann :knows :bob }`,
  );
  assert.deepEqual(await tablesOf(dataset, { base: EX }), {
    'nodes.csv':
      'uri:ID,:LABEL,age:string,age^^xsd:integer:long,born:date,height^^xsd:decimal:double,name:string,name@de:string,note[]:string,tag:string[]\n' +
      'ann,"Person;Pilot",,-30,1990-01-02,1.70,Ann,Änn,"[""a;b"",""c""]","x;y"\n' +
      "bob,,old,,,,,,,'=1+1\n",
    'edges.csv': ':START_ID,:END_ID,:TYPE,graph:string\nann,bob,knows,g\n',
  });
  assert.match(await written(dataset, 'neo4j-nodes', { rawCsv: true }), /,=1\+1\n/);
});

test('no cell is a formula, whether commas or semicolons are taken to part them', async () => {
  const dataset = await datasetWith(
    database,
    `<${EX}%3DA1> <${EX}-p> "@x", "+y" ; :q " =z;=w" ; :n -1, -2 ; a <${EX}%2Bc> ; <${EX}%40r> <${EX}-o> .`,
  );
  const cells = Object.values(await tablesOf(dataset, { base: EX })).flatMap((csv) =>
    parse(csv).flat(),
  );
  assert.equal(cells.filter((cell) => cell.startsWith("'")).length, 10);
  assert.deepEqual(
    cells.flatMap((cell) => cell.split(';')).filter((cell) => /^\s*[=+@-]/.test(cell)),
    [],
  );
});

test('the guard against formulas can always be taken off', () => {
  const tricky = fc.array(fc.constantFrom(...`''=;; "a\t`)).map((parts) => parts.join(''));
  fc.assert(
    fc.property(tricky, (text) => unguard(guard(text)) === text),
    { seed: 8, numRuns: 5000 },
  );
});

test('GraphML refuses a character that XML cannot carry', async () => {
  const dataset = await datasetWith(database, ':a :p "answerCount\\u0007" .');
  await assert.rejects(written(dataset, 'graphml'), { code: 'invalid', message: /U\+0007.*CSV/ });
});

test('an export takes one table, and a valid base', async () => {
  const dataset = await datasetWith(database);
  await assert.rejects(written(dataset, 'neo4j'), {
    code: 'invalid',
    message: /neo4j-nodes, neo4j-edges/,
  });
  await assert.rejects(written(dataset, 'graphml', { base: 'here' }), { code: 'invalid' });
  assert.deepEqual(await linesOf(await loaded(await tablesOf(dataset))), []);
});
