/**
 * Queries of the common shapes on some made-up triples. V8 compiles only code that has run for a
 * while, so without this a worker's first queries take several times as long as its later ones.
 */
import { readLines } from '../../formats/read/lines/read-lines.js';
import { ByteWriter } from '../../formats/write/byte-writer.js';
import { XSD } from '../../rdf/vocabulary.js';
import { parseQuery } from '../../sparql/algebra/parse-query.js';
import { applyFragments } from '../../store/change/apply.js';
import { FragmentBuilder } from '../../store/change/fragment.js';
import { Dictionary } from '../../store/dictionary/dictionary.js';
import { EMPTY_SNAPSHOT, Snapshot } from '../../store/snapshot.js';
import { answerOf, execute } from './answer-query.js';
import type { QueryRequest } from './query-options.js';

const NAMESPACE = 'http://example.org/rehearsal/';
const [ITEMS, ITEMS_PER_STEP, ROUNDS] = [4000, 500, 6];
const FORMATS = ['json', 'csv', 'xml'] as const;

const QUERIES = [
  'SELECT * { :item7 ?p ?o OPTIONAL { ?o :name ?name } }',
  'SELECT ?a ?name ?day { ?a a :Kind1 ; :name ?name ; :day ?day ; :link ?b . ?b :size ?size }',
  'SELECT * { ?a a :Kind2 ; :link ?b OPTIONAL { ?b :extra ?x } FILTER(?a != ?b && !BOUND(?x)) }',
  'SELECT ?k (COUNT(*) AS ?n) { ?a a ?k ; :link ?b . ?b :link ?c } GROUP BY ?k ORDER BY DESC(?n)',
  'SELECT ?b ?k (SUM(?p * ?s) AS ?t) (AVG(xsd:float(?s)) AS ?m) (MAX(?s) AS ?most) { ?a a ?k ; :link ?b ; :price ?p ; :size ?s . ?b a :Kind3 } GROUP BY ?b ?k ORDER BY DESC(?t / ?m) LIMIT 10',
  'SELECT DISTINCT ?name { ?a :name ?name ; :size ?s FILTER(?s > 200) } ORDER BY ?name LIMIT 20',
  'SELECT (COUNT(DISTINCT ?b) AS ?n) { ?a :link ?b ; :day ?d FILTER(?d >= "2020-03-01"^^xsd:date) }',
  'SELECT ?a { ?a :name ?n FILTER(REGEX(?n, "e 1.*7", "i") || CONTAINS(STR(?n), "99")) }',
  'SELECT ?a { ?a :size ?s FILTER NOT EXISTS { ?b :link ?a ; a :Kind1 } } ORDER BY ?a',
  'SELECT * { { ?a a :Kind1 } UNION { ?a a :Kind4 } { SELECT ?a (COUNT(?b) AS ?n) { ?b :link ?a } GROUP BY ?a } }',
  'SELECT ?p (COUNT(DISTINCT ?o) AS ?n) { ?s ?p ?o } GROUP BY ?p',
  'SELECT (COUNT(*) AS ?n) { :item1 :link+ ?b }',
  'CONSTRUCT { ?b :named ?name } { ?a a :Kind5 ; :link ?b ; :name ?name }',
  'DESCRIBE ?b { :item9 :link ?b }',
].map((text) => `PREFIX : <${NAMESPACE}> PREFIX xsd: <${XSD}> ${text}`);

function linesOf(item: number): string {
  const iri = (name: string) => `<${NAMESPACE}${name}>`;
  const typed = (value: string | number, type: string) => `"${value}"^^<${XSD}${type}>`;
  const scattered = (factor: number, count: number) => (item * factor) % count;
  return [
    `<http://www.w3.org/1999/02/22-rdf-syntax-ns#type> ${iri(`Kind${item % 7}`)}`,
    `${iri('name')} "Name ${scattered(7919, ITEMS)}"${item % 4 === 0 ? '@en' : ''}`,
    `${iri('size')} ${typed(scattered(31, 1000), 'integer')}`,
    `${iri('price')} ${typed(`${scattered(17, 5000)}.25`, 'decimal')}`,
    `${iri('day')} ${typed(`2020-0${1 + (item % 9)}-${10 + (item % 19)}`, 'date')}`,
    `${iri('link')} ${iri(`item${scattered(13, 997)}`)}`,
    `${iri(item % 3 === 0 ? 'extra' : 'link')} ${iri(`item${scattered(101, ITEMS)}`)}`,
  ]
    .map((rest) => `${iri(`item${item}`)} ${rest} .\n`)
    .join('');
}

/** Each step is short, since a request that comes meanwhile may have to wait for it. */
export function* rehearsal(): Generator<void> {
  const builder = new FragmentBuilder(new Dictionary());
  const options = { name: '', format: 'ntriples', labelPrefix: '', lenient: false } as const;
  for (let first = 0; first < ITEMS; first += ITEMS_PER_STEP) {
    const lines = Array.from({ length: ITEMS_PER_STEP }, (_, i) => linesOf(first + i));
    readLines(Buffer.from(lines.join('')), builder, options);
    yield;
  }
  const { snapshot: data } = applyFragments(new Snapshot(EMPTY_SNAPSHOT), [builder.finish()]);
  const snapshot = new Snapshot(data);
  const out = new ByteWriter();
  for (let round = 0; round < ROUNDS; round++) {
    const request = { resultFormat: FORMATS[round % FORMATS.length], rdfFormat: 'turtle' };
    for (const text of QUERIES) {
      yield;
      const execution = execute(parseQuery(text), request as QueryRequest, snapshot);
      const steps = answerOf(execution, request as QueryRequest, snapshot).produce(out);
      for (const step = steps[Symbol.iterator](); !step.next().done;) out.size = 0;
    }
  }
}
