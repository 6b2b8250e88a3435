import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { readRdf, sortedLines } from '../../support/read-rdf.js';
import { RDF, XSD } from '../../support/terms.js';
import { writeQuads } from '../../support/write-rdf.js';

const NAMESPACES = `xmlns:rdf="${RDF}" xmlns:e="e:"`;
const xml = (properties, doctype = '') =>
  `${doctype}<rdf:RDF ${NAMESPACES}>\n<rdf:Description rdf:about="e:s">${properties}</rdf:Description></rdf:RDF>`;

const read = (format, content, options) => readRdf({ name: 'doc', format, content }, options);
const lines = async (...given) => sortedLines((await read(...given)).quads);

test('the target graph, label prefix and prefixes apply in every syntax', async () => {
  const documents = {
    turtle: '@prefix e: <e:> . _:anon1 e:p [] .',
    rdfxml: `<rdf:Description ${NAMESPACES} rdf:nodeID="anon1"><e:p rdf:parseType="Resource"/></rdf:Description>`,
    jsonld: '{"@id":"_:anon1","e:p":{}}',
  };
  for (const [format, content] of Object.entries(documents)) {
    const { quads, prefixes } = await read(format, content, { graph: '<e:g>', labelPrefix: 'd7_' });
    const [[subject, , object, graph]] = quads;
    assert.ok(
      subject.startsWith('_:d7_') && object.startsWith('_:d7_') && subject !== object,
      format,
    );
    assert.equal(graph, '<e:g>');
    if (format !== 'jsonld') assert.equal(prefixes.e, 'e:');
  }
  assert.deepEqual(await lines('trig', '<e:h> { <e:s> <e:p> <e:o> }', { graph: '<e:g>' }), [
    '<e:s> <e:p> <e:o> <e:h>',
  ]);
});

test('every syntax resolves by RFC 3986, also against a base without a slash', async () => {
  for (const [base, reference, expected] of [
    ['urn:shop:items', 'b', 'urn:b'],
    ['urn:shop:items', './b', 'urn:b'],
    ['urn:shop:items#a', '#b:c', 'urn:shop:items#b:c'],
    ['urn:shop:items?a/b', 'c', 'urn:c'],
    ['tag:a/b', '/c', 'tag:/c'],
    ['http://h', 'b', 'http://h/b'],
    ['http://h', '/b', 'http://h/b'],
    ['http://h?q', '', 'http://h?q'],
    ['http://h/a/../b/c?d/e', 'f', 'http://h/b/f'],
    ['http://h/a/b', 'c/../d?x/../y', 'http://h/a/d?x/../y'],
  ]) {
    for (const [format, content, options] of [
      ['turtle', `@base <${base}> . <e:s> <e:p> <${reference}> .`],
      ['trig', `@prefix r: <${reference}> . { <e:s> <e:p> r: }`, { base }],
      ['rdfxml', xml(`<e:p rdf:resource="${reference}"/>`), { base }],
      ['jsonld', `{"@id":"e:s","e:p":{"@id":"${reference}"}}`, { base }],
    ])
      assert.deepEqual(
        await lines(format, content, options),
        [`<e:s> <e:p> <${expected}>`],
        `${base} ${content}`,
      );
  }
});

test('lenient reading repairs IRIs in every syntax', async () => {
  const documents = {
    turtle: '<e:s> <e:p> <e:a b> .',
    rdfxml: xml('<e:p rdf:resource="e:a b"/>'),
    jsonld: '{"@id":"e:s","e:p":{"@id":"e:a b"}}',
  };
  for (const [format, content] of Object.entries(documents)) {
    await assert.rejects(read(format, content), /<e:a b> holds a space/);
    assert.deepEqual(await lines(format, content, { lenient: true }), ['<e:s> <e:p> <e:a%20b>']);
  }
});

const MISTAKES = [
  [
    'turtle',
    '<e:s> <e:p> """a\r\n😀""" ; # c\r\n  <e:😀> x:o .',
    /line 3, column 9: undefined prefix "x:"/,
  ],
  ['turtle', '<e:s> <e:p> """a\n😀""" ?x .\n', /line 2, column 6: unexpected "\?x"/],
  ['turtle', '\n\n  $', /line 3, column 3: unexpected "\$"/],
  ['turtle', '<e:s> <e:p> <e:o>\n<e:s> <e:p> <e:o> .', /line 2, column 1: expected a dot/],
  ['turtle', '<e:s> <e:p> [ <e:p> 1', /line 1, column 22: the text ends too early/],
  ['turtle', '<e:s> <e:p> <o> .', /line 1, column 13: <o> is a relative IRI.*base/],
  ['turtle', '<e:g> { <e:s> <e:p> <e:o> }', /line 1, column 7: .*Is this TriG/],
  ['turtle', '<<( <e:s> <e:p> <e:o> )>> <e:p> 1 .', /line 1, column 1: .*triple term as subject/],
  ['rdfxml', xml('<e:p>a</e:q>'), /line 2, column 45: unexpected close tag/],
  ['rdfxml', xml('<e:p>a</e:p>').slice(0, -10), /line 2, column \d+: unclosed tag/],
  ['rdfxml', xml('stray<e:p/>'), /unexpected text "stray"/],
  ['rdfxml', '<project version="1"/>', /Is this RDF\/XML/],
  ['rdfxml', xml('<e:p>&x;</e:p>', '<!DOCTYPE r [<!ENTITY x SYSTEM "x.txt">]>'), /&x; is external/],
  [
    'rdfxml',
    xml('<e:p>&x;</e:p>', '<!DOCTYPE r [<!ENTITY x "&y;"><!ENTITY y "&x;">]>'),
    /refers to itself/,
  ],
  ['jsonld', '{"@id": "e:s",\n "e:p": oops}', /line 2, column 9: Unexpected token 'o'$/],
  ['jsonld', '{"@id": "e:s",\n "e:p": 1,}', /line 2, column 11: Expected/],
  ['jsonld', '[{"@id": "e:s"},\n', /line 2, column 1: Unexpected end/],
  ['jsonld', '{"name": "plain"}', /plain JSON/],
  ['jsonld', '{"@id": "s", "e:p": 1}', /relative IRI/],
  ['jsonld', '{"@context": "http://context.invalid/", "name": 1}', /context.invalid.* is not read/],
  ['jsonld', '{"@context": {"@import": "http://context.invalid/"}, "name": 1}', /is not read here/],
];

for (const [format, content, message] of MISTAKES) {
  test(`${format}: ${message.source}`, async () => {
    for (const chunkSize of [1, 5, 1000]) {
      await assert.rejects(read(format, content, { chunkSize }), (error) => {
        assert.match(error.message, /^Syntax error in doc/);
        assert.match(error.message, message);
        return error.code === 'syntax';
      });
    }
  });
}

const XML_OBJECTS = [
  ['<e:p>a<!-- c -->b<![CDATA[<c>]]>d</e:p>', '"ab<c>d"'],
  ['<e:p resource="e:o"/>', '<e:o>'],
  ['<e:p xml:base="http://e.org/a/" rdf:resource="o"/>', '<http://e.org/a/o>'],
  ['<e:p rdf:datatype="&xsd;integer">01</e:p>', `"01"^^<${XSD}integer>`],
  ['<e:p>&nested;</e:p>', '"it\'s é & e:"'],
  [
    '<e:p rdf:parseType="Literal">a &amp; <e:b z="&quot;" a="1"/></e:p>',
    `"a &amp; <e:b xmlns:e=\\"e:\\" a=\\"1\\" z=\\"&quot;\\"></e:b>"^^<${RDF}XMLLiteral>`,
  ],
];
const DOCTYPE = `<!DOCTYPE rdf:RDF [
  <!-- <!ENTITY e "wrong"> -->
  <!ENTITY xsd '${XSD}'> <!ENTITY nested "it's &#233; &amp; &e;"> <!ENTITY e "e:">
]>`;

for (const [property, object] of XML_OBJECTS) {
  test(`RDF/XML reads ${property}`, async () => {
    assert.deepEqual(await lines('rdfxml', xml(property, DOCTYPE)), [`<e:s> <e:p> ${object}`]);
  });
}

test('RDF/XML attributes mean the same in any order, and on the root', async () => {
  const content = `<e:C ${NAMESPACES} rdf:about="e:s"><e:p e:q="x" rdf:type="e:D" xml:lang="EN" rdf:resource="e:o"/></e:C>`;
  assert.deepEqual(await lines('rdfxml', content), [
    '<e:o> <e:q> "x"@en',
    `<e:o> <${RDF}type> <e:D>`,
    '<e:s> <e:p> <e:o>',
    `<e:s> <${RDF}type> <e:C>`,
  ]);
});

test('JSON-LD keys may come in any order', async () => {
  const content = JSON.stringify({
    '@graph': [{ 1: 2.5, name: 'x', unmapped: 1, id: 'e:s', type: 'C' }],
    '@id': 'e:g',
    '@context': {
      id: '@id',
      type: '@type',
      1: 'e:one',
      C: { '@id': 'e:C', '@context': { name: 'e:name' } },
    },
  });
  assert.deepEqual(await lines('jsonld', content), [
    '<e:s> <e:name> "x" <e:g>',
    `<e:s> <e:one> "2.5E0"^^<${XSD}double> <e:g>`,
    `<e:s> <${RDF}type> <e:C> <e:g>`,
  ]);
});

test('JSON-LD numbers of either sign are doubles from 1e21 on, up to infinity', async () => {
  const numbers = [
    ['-1e20', '-100000000000000000000', 'integer'],
    ['1e21', '1.0E21', 'double'],
    ['-1e21', '-1.0E21', 'double'],
    ['{"@value":-3.5e38}', '-3.5E38', 'double'],
    ['1e400', 'INF', 'double'],
    ['[-1e400]', '-INF', 'double'],
  ];
  for (const [json, lexical, type] of numbers) {
    assert.deepEqual(await lines('jsonld', `{"@id":"e:s","e:p":${json}}`), [
      `<e:s> <e:p> "${lexical}"^^<${XSD}${type}>`,
    ]);
  }
});

test('a JSON-LD integer is never rounded', async () => {
  const read = (json) => lines('jsonld', `{"@id":"e:s",\n"e:p":${json}}`);
  await assert.rejects(read('["\\\\", 1234567890123456789]'), {
    message: /line 2, column 14.*1234567890123456789 would be rounded/,
  });
  assert.deepEqual(await read('9007199254740992'), [
    `<e:s> <e:p> "9007199254740992"^^<${XSD}integer>`,
  ]);
  for (const json of [
    '"\\" 1234567890123456789"',
    '0.1234567890123456789',
    '1234567890123456789e9',
  ])
    assert.equal((await read(json)).length, 1, json);
});

const SAMPLES = {
  trig: '@base <e:/> . PREFIX e: <#> e:g { e:s a [ e:p (1 2.5 "x"@en) ], """y"""^^e:t ; <q> _:b . } [] e:p true .',
  rdfxml: xml(
    '<e:p rdf:ID="i" xml:lang="en">&e;</e:p><e:q rdf:parseType="Collection"><e:C e:r="1"/></e:q><e:x rdf:parseType="Literal"><b/></e:x>',
    DOCTYPE,
  ),
  jsonld:
    '{"@context":{"e":"e:","l":{"@id":"e:l","@container":"@list"}},"@id":"e:g","@graph":[{"@type":"e:C","l":[1,{"@value":"x","@language":"en"}]}]}',
};

for (const [format, sample] of Object.entries(SAMPLES)) {
  test(`mutated ${format} is refused cleanly, or gives quads that can be exported`, async () => {
    const insert = fc.constantFrom(...'<>"\\_:.,;@^#&/=()[]{}|~ \n1aé', '', '<<', '{|', 'null');
    const edit = fc.tuple(fc.noBias(fc.nat(sample.length)), fc.nat(3), insert);
    const isClean = async (edits) => {
      const content = edits.reduce(
        (text, [at, cut, inserted]) => text.slice(0, at) + inserted + text.slice(at + cut),
        sample,
      );
      const result = await read(format, content, { base: 'http://e.org/' }).catch((error) => {
        assert.equal(error.name, 'QuadcubeError', error.stack);
        assert.doesNotMatch(error.message, /Cannot read|is not a function|Cannot use/);
      });
      if (!result) return;
      assert.deepEqual(
        await lines('nquads', writeQuads('nquads', result.quads)),
        sortedLines(result.quads),
      );
    };
    const numRuns = Number(process.env.QUADCUBE_FUZZ_RUNS ?? 300);
    await fc.assert(fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 2 }), isClean), {
      seed: 4,
      numRuns,
    });
  });
}
