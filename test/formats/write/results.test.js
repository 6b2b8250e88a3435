import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { test } from 'node:test';
import { ByteWriter } from '#dist/formats/write/byte-writer.js';
import { createResultWriter, writeBoolean } from '#dist/formats/write/results.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import fc from 'fast-check';
import { SparqlEndpointFetcher } from 'fetch-sparql-endpoint';
import { Parser } from 'n3';
import { arbitraryTerms } from '../../support/arbitrary-terms.js';
import {
  fromRdfjs,
  iriValue,
  isBlankNode,
  isIri,
  literal,
  literalParts,
} from '../../support/terms.js';
import { writeResults } from '../../support/write-rdf.js';

const VARIABLES = ['a', 'é', 'c'];
const textOf = (out) => Buffer.from(out.take()).toString();

// Making a client builds a SPARQL parser, so there is one for all.
let response;
const fetcher = new SparqlEndpointFetcher({ fetch: async () => response });

function client(format, text) {
  const headers = { 'content-type': `application/sparql-results+${format}` };
  response = new Response(text, { headers });
  return fetcher;
}

async function readWithClient(text, format) {
  const solutions = await client(format, text).fetchBindings('http://localhost/', 'SELECT * {}');
  const rows = await Readable.from(solutions).toArray();
  return rows.map((row) => VARIABLES.map((name) => row[name] && fromRdfjs(row[name])));
}

function readTsv(text) {
  const [head, ...lines] = text.split('\n').slice(0, -1);
  assert.equal(head, '?a\t?é\t?c');
  const read = (field) =>
    new Parser({ blankNodePrefix: '' }).parse(`<a:s> <a:p> ${field} .`)[0].object;
  return lines.map((line) =>
    line.split('\t').map((field) => (field ? fromRdfjs(read(field)) : undefined)),
  );
}

/** By the grammar of RFC 4180. */
function readCsv(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(
    /(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r\n)/gy,
  )) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? (plain || undefined));
    if (end !== ',') rows.push([]);
  }
  assert.deepEqual(rows[0], VARIABLES);
  return rows.slice(1, -1);
}

const plainText = (term) =>
  isIri(term) ? iriValue(term) : isBlankNode(term) ? term : literalParts(term).lexical;

const READERS = { json: readWithClient, xml: readWithClient, tsv: readTsv, csv: readCsv };

for (const [format, read] of Object.entries(READERS)) {
  test(`${format} results are read back exactly`, async () => {
    const cell = fc.option(arbitraryTerms({ forXml: format === 'xml' }).object, { nil: undefined });
    const runs = fc.array(fc.tuple(fc.tuple(cell, cell, cell), fc.integer({ min: 1, max: 4 })));
    const roundTrip = fc.asyncProperty(runs, async (chosen) => {
      const rows = chosen.flatMap(([row, times]) => Array(times).fill(row));
      const expected =
        format === 'csv' ? rows.map((row) => row.map((t) => t && plainText(t))) : rows;
      assert.deepEqual(await read(writeResults(format, VARIABLES, rows), format), expected);
    });
    await fc.assert(roundTrip, { seed: 2, numRuns: 60 });
  });
}

test('a solution may have no variables, and a variable no column', () => {
  assert.deepEqual(JSON.parse(writeResults('json', [], [[], []])).results.bindings, [{}, {}]);
  assert.equal(writeResults('tsv', [], [[]]), '\n\n');
  const out = new ByteWriter();
  createResultWriter('csv', new Dictionary(), out, ['a', 'b']).write([undefined], 1);
  assert.equal(textOf(out), 'a,b\r\n,\r\n');
});

test('a boolean is written in every format', async () => {
  const written = (format, value) => {
    const out = new ByteWriter();
    writeBoolean(format, out, value);
    return textOf(out);
  };
  for (const value of [true, false]) {
    for (const format of ['json', 'xml']) {
      assert.equal(
        await client(format, written(format, value)).fetchAsk('http://localhost/', 'ASK {}'),
        value,
      );
    }
    assert.equal(written('csv', value), `${value}\r\n`);
    assert.equal(written('tsv', value), `${value}\n`);
  }
});

test('XML refuses the characters it lacks', () => {
  for (const character of '\0\b\x1b\ufffe\uffff') {
    assert.throws(() => writeResults('xml', ['a'], [[literal(`a${character}`)]]), {
      code: 'invalid',
      message: /XML cannot carry the character U\+.*JSON/,
    });
  }
});
