/** Requests that are costly for their size, each as large as the default settings allow. */
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { jobRequest, queryRequest, updateRequest } from '../harness/client.js';

/** A little under max-body-size, the limit on a request's head, and that on a definition in a form. */
const [BODY, HEAD, DEFINITION] = [2 ** 26 - 1000, 2 ** 20 - 1000, 2 ** 18 - 100];
const JSON_VALUES = 2 ** 17 - 100;
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const EXAMPLE_CUBE = new URL('../../examples/cube.trig', import.meta.url);

const times = (count, make, between = ' ') =>
  Array.from({ length: count }, (_, i) => make(i)).join(between);

/** `unit` as often as fits between the other two. */
function filled(before, unit, after, size = BODY) {
  const bytes = Buffer.byteLength(unit);
  const middle = Buffer.alloc(size - (size % bytes), unit);
  return Buffer.concat([Buffer.from(before), middle, Buffer.from(after)]);
}

const query = (text) => ['/sparql', queryRequest(text)];
const update = (text) => ['/sparql', updateRequest(text)];
const json = (path, body) => [path, { body, headers: { 'content-type': 'application/json' } }];
const form = (body) => [
  '/sparql',
  { body: gzipSync(body, { level: 1 }), headers: { ...FORM, 'content-encoding': 'gzip' } },
];

function definition(text) {
  const part = (name, content) =>
    `--cut\r\nContent-Disposition: form-data; name="${name}"; filename="${name}"\r\n\r\n${content}\r\n`;
  const body = `${part('cube.yaml', text)}${part('t.csv', 'a,b\n1,2\n')}--cut--\r\n`;
  return ['/data', { body, headers: { 'content-type': 'multipart/form-data; boundary=cut' } }];
}

const chainCube = (classes) => `${readFileSync(EXAMPLE_CUBE, 'utf8')}
  ex:root-mod {
    rdfs:subClassOf <http://www.w3.org/2002/07/owl#propertyChainAxiom> (rdfs:subClassOf rdfs:subClassOf) .
    ${times(classes, (i) => `ex:C${i} rdfs:subClassOf ex:C${i + 1} .`)}
  }`;

const sumOf = (subject) =>
  query(`ASK { <urn:${subject}> <urn:price> ?p ; <urn:fee> ?f FILTER(?p + ?f + ?f + ?f < 0) }`);
const insertOf = (digits) => update(`INSERT DATA { <urn:a> <urn:count> ${digits} }`);

/** What the inputs work on. The lookup reads `<urn:cheap>`. */
export const DATA = `
  <urn:cheap> <urn:price> 1.5 ; <urn:fee> 1, 2 .
  <urn:huge> <urn:price> 1.${'3'.repeat(600_000)} ; <urn:fee> ${times(30, String, ',')} .
  <urn:word> <urn:text> "${'a'.repeat(50)}!" .`;

/** Each gives its requests, as a path and options. They are sent one after another. */
export const INPUTS = {
  'a gzipped form full of `+`': () => [form(filled('query=ASK%7B%7D', '+', ''))],
  'a gzipped form full of escapes': () => [form(filled('query=ASK%7B%7D%23', '%C4%81', ''))],
  'a gzipped form full of fields': () => [form(filled('query=ASK%7B%7D', '&a', ''))],
  'a query that is one long comment': () => [query(filled('ASK {} #', 'ā', ''))],
  'a query with a huge `VALUES`': () => [query(filled('ASK { VALUES ?x { ', '1 ', '} }'))],
  'a huge `INSERT DATA`': () => [update(filled('INSERT DATA { <urn:a> <urn:p> ', '1,', '1 }'))],
  'a huge name that an error quotes': () => [query(filled('ASK { ', 'a', ':b ?p ?o }'))],
  'a backtracking regular expression': () => [
    query('ASK { ?s <urn:text> ?w FILTER REGEX(?w, "^(a+)+$") }'),
  ],
  'a familiar query on a huge decimal': () => [
    ...Array.from({ length: 200 }, () => sumOf('cheap')),
    sumOf('huge'),
  ],
  'a familiar update with a huge integer': () => [
    ...Array.from({ length: 50 }, (_, i) => insertOf(i)),
    insertOf('7'.repeat(8000)),
    insertOf('7'.repeat(4_000_000)),
  ],
  'repeated squaring': () => [
    query(
      `SELECT ?n40 { BIND(7 AS ?n0) ${times(40, (i) => `BIND(?n${i} * ?n${i} AS ?n${i + 1})`)} }`,
    ),
  ],
  'a join of 50,000 patterns': () => [
    query(`ASK { ${times(50_000, (i) => `?s <urn:p> ?v${i} .`)} }`),
  ],
  'a `UNION` of 5,000 branches with as many filters': () => [
    query(
      `ASK { ${times(5000, () => '{ ?s <urn:p> ?o }', 'UNION')} ${times(5000, (i) => `FILTER(?o = ${i})`)} }`,
    ),
  ],
  'malformed JSON': () => [json('/olap', filled('{"steps":[', '{},', 'x]}'))],
  'JSON that is one long string': () => [
    json('/olap', filled('{"steps":[{"operator":"reify"}],"query":"ASK {} #', 'a', '"}')),
  ],
  'JSON with the most keys': () => [
    json('/cube/table', `{"where":{${times(JSON_VALUES / 2, (i) => `"k${i}":1`, ',')}}}`),
  ],
  'a job with the most steps': () => [
    [
      '/olap',
      jobRequest({ steps: Array(Math.floor(JSON_VALUES / 3)).fill({ operator: 'reify' }) }),
    ],
  ],
  'the longest YAML definition': () => [definition(filled('', '- a\n', '', DEFINITION))],
  'a URL full of parameters': () => [[`/sparql?query=ASK{}${filled('', '&a=+', '', 399_000)}`]],
  'a URL full of escapes': () => [[`/sparql?query=ASK{}%23${filled('', '%+%41', '', HEAD)}`]],
  'the longest `Accept`': () => [['/data?default', { headers: { accept: 'a/*,'.repeat(4000) } }]],
  'the longest `Forwarded`': () => [
    ['/sparql?query=ASK{}', { headers: { forwarded: `; ${' '.repeat(HEAD)}x` } }],
  ],
  '`infer` on a transitive chain of 480 classes': () => [
    ['/datasets/chain', { method: 'PUT' }],
    [
      '/datasets/chain/data',
      { headers: { 'content-type': 'application/trig' }, body: chainCube(480) },
    ],
    ['/datasets/chain/olap/infer', { ...jobRequest({}), discard: true }],
  ],
};
