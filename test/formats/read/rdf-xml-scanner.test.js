/** RDF/XML read with the scanner of plain elements, against the general path alone. */
import assert from 'node:assert/strict';
import { afterEach, test } from 'node:test';
import { createParser } from '#dist/formats/read/create-parser.js';
import { DocumentTerms } from '#dist/formats/read/document-terms.js';
import { seeded } from '../../support/random-turtle.js';
import { setThresholds } from '../../support/thresholds.js';

const RUNS = Number(process.env.QUADCUBE_FUZZ_RUNS ?? 250);
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const DOCTYPE = `<!DOCTYPE rdf:RDF [ <!ENTITY e "http://e.org/"> <!ENTITY two "&e;&#38;amp;">
  <!ENTITY bad "&none;"> <!ENTITY loop "&loop;"> ]>`;
const NAMESPACES = `xmlns:rdf="${RDF}" xmlns:r="${RDF}" xmlns:a="http://a.org/" xmlns="urn:d:"
  xmlns:port="http://a.org:x/" xmlns:space="http://a.org/ /" xmlns:its="http://www.w3.org/2005/11/its"`;

// Each has its usual choices, and then its rare ones.
const NAMES = [
  ['a:p', 'q'],
  ['a:é', 'rdf:li', 'rdf:type', 'port:p', 'space:p', 'rdf:about', 'rdf:Description', 'no:p'],
];
const IRIS = [
  ['http://a.org/x', 'x', '#x', '', '&e;x', 'urn:é'],
  ['a b', 'a\tb', '&two;', 'http://a:b/', '&bad;', '&loop;', 'a>b', `${RDF}langString`, '../😀'],
];
const TEXTS = [
  ['', 'plain', 'a\nb', 'a\r\nb', '"é\\', '&lt;&amp;lt;&#233;&#xD;', ' '],
  [
    '&',
    '&;',
    '&#0;',
    '&#1;',
    '&bad;',
    ']]>',
    'a>b',
    '😀',
    '\x85\u2028',
    '\x01',
    'a\rb',
    '<![CDATA[<]]>',
    'a<!--b-->c',
  ],
];
const LANGUAGES = [
  ['en', 'de-AT', ''],
  ['en_US', 'en--ltr', 'toolongforatag', '&#101;n'],
];
const LABELS = [
  ['n', 'anon1'],
  ['1', '', 'a&#98;', 'é.'],
];
const GAPS = [
  ['', '\n', '\r\n  ', ' '],
  ['<!-- > -->', '<?p <a> ?>', '\r', 'text'],
];
const DECLARATIONS = [
  ['', '', '', '', ' xmlns:a="http://b.org/"'],
  [' xmlns="urn:e:"', ' xmlns:r="urn:r:"', ' xmlns:a="&e;"', ' xmlns=""', ' xmlnsa="b"'],
];
const SETTINGS = [
  [''],
  [
    ' xml:base="http://c.org/d/"',
    ' its:dir="rtl"',
    ' rdf:ID="i"',
    ' a:b="c"',
    ' resource="x"',
    ' rdf:about="x"',
  ],
];

function randomDocument({ below, chance, pick }) {
  const rarity = pick([0, 0.01, 0.05]);
  const one = ([usual, rare], times = 1) => pick(chance(rarity * times) ? rare : usual);
  const some = (most, make) =>
    Array.from({ length: below(most) }, () => one(GAPS, 0.3) + make()).join('');
  const language = () => ` xml:lang="${one(LANGUAGES)}"`;
  const properties = (depth) => some(depth || chance(0.7) ? 3 : 20, () => property(depth + 1));
  function property(depth) {
    const name = one(NAMES);
    const start = name + one(DECLARATIONS) + one(SETTINGS);
    const holding = (attribute, content) =>
      content || chance(0.3)
        ? `<${start}${attribute}>${content}</${name}>`
        : `<${start}${attribute}/>`;
    const stray = one([[''], [' ', 'text']]);
    const leaves = [
      () => holding('', one(TEXTS)),
      () => holding(language(), one(TEXTS)),
      () => holding(` rdf:datatype="${one(IRIS)}"`, one(TEXTS)),
      () => holding(` ${pick(['rdf', 'r'])}:resource="${one(IRIS)}"`, stray),
      () => holding(` rdf:nodeID="${one(LABELS)}"`, stray),
    ];
    const branches = [
      () => holding('', node(depth)),
      () => holding(' rdf:parseType="Resource"', properties(depth)),
      () => holding(' rdf:parseType="Literal"', properties(depth)),
      () =>
        holding(
          ' rdf:parseType="Collection"',
          some(3, () => node(depth)),
        ),
      () => holding(' rdf:parseType="Triple"', `<rdf:Description>${property(9)}</rdf:Description>`),
    ];
    return pick(depth < 3 && chance(0.15) ? branches : leaves)();
  }
  function node(depth) {
    const name = pick(['rdf:Description', 'a:Class']);
    const about = chance(0.7) ? ` rdf:about="${one(IRIS)}"` : '';
    const rest = one(DECLARATIONS) + one(SETTINGS, 5) + (chance(0.2) ? language() : '');
    return `<${name}${about}${rest}>${properties(depth)}</${name}>`;
  }
  const root = `<rdf:RDF ${NAMESPACES}${chance(0.5) ? ' rdf:version="1.2"' : ''}>`;
  const body = some(20, () => node(0));
  const at = below(body.length);
  const damaged =
    body.slice(0, at) + pick(['', '<', '>', '"', '=', '&']) + body.slice(at + below(3));
  const head = `<?xml version="${pick(['1.0', '1.1'])}"?>${DOCTYPE}${root}`;
  return `${head}${chance(0.2) ? damaged : body}</rdf:RDF>${chance(0.1) ? '<late/>' : ''}`;
}

/** All that a user can see of a reading, in order. */
async function outcome(bytes, options, chunkSize) {
  const events = [];
  const note = (...event) => events.push(event);
  const parser = await createParser(options, {
    quad: note,
    prefix: note,
    repaired: note,
    warn: note,
  });
  try {
    for (let at = 0; at < bytes.length; at += chunkSize)
      await parser.write(bytes.subarray(at, at + chunkSize));
    await parser.end();
    return { events };
  } catch (error) {
    if (error.name !== 'QuadcubeError') throw error;
    return { error: `${error.code}: ${error.message}` };
  }
}

afterEach(() => setThresholds());

test('random documents give the same triples, warnings, errors and places', async (t) => {
  const scanned = t.mock.method(DocumentTerms.prototype, 'emitAbout');
  const counts = { scanned: 0, errors: 0, read: 0 };
  for (let seed = 0; seed < RUNS; seed++) {
    const random = seeded(seed);
    const text = randomDocument(random);
    const options = {
      name: 'data',
      format: 'rdfxml',
      labelPrefix: 'd1_',
      base: random.chance(0.95) ? 'http://base.org/x/y#z' : undefined,
      graph: random.pick([undefined, '<urn:g>']),
      lenient: random.chance(0.5),
      limits: random.chance(0.1) ? { maxNesting: 3 + random.below(3) } : {},
    };
    const chunkSize = random.pick([97, 1000, 1 << 16]);
    setThresholds({ scannedXmlLength: Infinity });
    const general = await outcome(Buffer.from(text), options, chunkSize);
    setThresholds({ scannedXmlLength: 0 });
    const withScanner = await outcome(Buffer.from(text), options, chunkSize);
    assert.deepEqual({ ...withScanner, seed, text }, { ...general, seed, text });
    counts[general.error ? 'errors' : 'read']++;
    counts.scanned += scanned.mock.callCount();
    scanned.mock.resetCalls();
  }
  t.diagnostic(JSON.stringify(counts));
  for (const [path, count] of Object.entries(counts)) assert.ok(count > RUNS / 10, path);
});
