/** Reads the W3C's expected results, and ours in the same formats, with parsers that are not ours. */
import { DataFactory, Parser } from 'n3';
import { extname } from 'node:path';
import { Readable } from 'node:stream';
import { RdfXmlParser } from 'rdfxml-streaming-parser';
import { SparqlXmlParser } from 'sparqlxml-parse';
import { fromRdfjs } from './terms.js';
import { collect, rowOf, rowOfQuad } from './library.js';

const RS = 'http://www.w3.org/2001/sw/DataAccess/tests/result-set#';

async function readXml(text) {
  const parser = new SparqlXmlParser();
  const source = Readable.from([text]);
  if (text.includes('<boolean>')) return { answer: await parser.parseXmlBooleanStream(source) };
  let variables;
  const results = parser.parseXmlResultsStream(source);
  results.on('variables', (terms) => (variables = terms.map(({ value }) => value)));
  const rows = (await collect(results)).map(rowOf);
  return { variables, rows };
}

function readJson(text) {
  const { head, results, boolean } = JSON.parse(text);
  if (!results) return { answer: boolean };
  const { namedNode, blankNode, literal, quad } = DataFactory;
  const termOf = ({ type, value, datatype, 'xml:lang': language, 'its:dir': direction }) => {
    if (type === 'triple')
      return quad(...[value.subject, value.predicate, value.object].map(termOf));
    if (!type.endsWith('literal')) return { uri: namedNode, bnode: blankNode }[type](value);
    return literal(
      value,
      direction ? { language, direction } : (language ?? (datatype && namedNode(datatype))),
    );
  };
  const rows = results.bindings.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, term]) => [name, fromRdfjs(termOf(term))])),
  );
  return { variables: head.vars, rows };
}

function readTable([variables, ...lines], termOf) {
  const rows = lines.map((cells) =>
    Object.fromEntries(cells.flatMap((cell, i) => (cell ? [[variables[i], termOf(cell)]] : []))),
  );
  return { variables, rows };
}

function readTsv(text) {
  const [head, ...lines] = text.split('\n').slice(0, -1);
  const table = [head.replaceAll('?', ''), ...lines].map((line) => line.split('\t'));
  const parser = new Parser({ blankNodePrefix: '' });
  return readTable(table, (cell) => fromRdfjs(parser.parse(`<s:> <p:> ${cell} .`)[0].object));
}

/** No field in the suite holds a line break. */
function readCsv(text) {
  const fields = (line) => Array.from(line.matchAll(/(?:^|,)((?:"[^"]*")+|[^,]*)/g), ([, f]) => f);
  return readTable(text.split(/\r?\n/).slice(0, -1).map(fields), (cell) => cell);
}

export function readQuads({ path, value: baseIRI }, text) {
  if (extname(path) !== '.rdf') return new Parser({ baseIRI }).parse(text);
  return collect(new RdfXmlParser({ baseIRI }).end(text));
}

/** A graph is either the result of CONSTRUCT, or a description of solutions. */
function readGraph(quads) {
  const objects = (subject, name) =>
    quads
      .filter((quad) => quad.predicate.value === RS + name && quad.subject.equals(subject))
      .map(({ object }) => object);
  const set = quads.find(({ object }) => object.value === `${RS}ResultSet`)?.subject;
  if (!set) return { rows: quads.map(rowOfQuad), isGraph: true };
  const [answer] = objects(set, 'boolean');
  if (answer) return { answer: answer.value === 'true' };
  const index = (solution) => Number(objects(solution, 'index')[0]?.value ?? 0);
  const cell = (binding) => [objects(binding, 'variable')[0].value, objects(binding, 'value')[0]];
  const rows = objects(set, 'solution')
    .sort((a, b) => index(a) - index(b))
    .map((solution) => rowOf(Object.fromEntries(objects(solution, 'binding').map(cell))));
  return { variables: objects(set, 'resultVariable').map(({ value }) => value), rows };
}

export const READERS = { xml: readXml, json: readJson, tsv: readTsv, csv: readCsv };
const FORMATS = { '.srx': 'xml', '.srj': 'json', '.tsv': 'tsv', '.csv': 'csv' };

/** `{ answer }` or `{ variables, rows }`, with the `format` of the file if it is one for results. */
export async function readExpected(file, text = file.text()) {
  const format = FORMATS[extname(file.path)];
  return format
    ? { ...(await READERS[format](text)), format }
    : readGraph(await readQuads(file, text));
}
