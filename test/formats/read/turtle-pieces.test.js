/** Turtle and TriG read in pieces by the scanner, against n3 reading the whole document. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, test } from 'node:test';
import { createParser } from '#dist/formats/read/create-parser.js';
import { listDocuments, openEach } from '#dist/formats/read/open-documents.js';
import { noRepairs, noteRepair, noteWarning } from '#dist/formats/read/repairs.js';
import { lastLikelyEnd } from '#dist/formats/read/turtle/cuts.js';
import { PieceSequence } from '#dist/formats/read/turtle/piece-sequence.js';
import { readPiece } from '#dist/formats/read/turtle/read-piece.js';
import { classifyTerm } from '#dist/rdf/classify.js';
import { FragmentBuilder } from '#dist/store/change/fragment.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { outsideData } from '../../support/outside-data.js';
import { damaged, randomTurtle, seeded } from '../../support/random-turtle.js';
import { quadsOf, renumbered, sortedLines } from '../../support/read-rdf.js';
import { setThresholds } from '../../support/thresholds.js';
import { readManifest } from '../../support/w3c-manifest.js';

const RUNS = Number(process.env.QUADCUBE_FUZZ_RUNS ?? 200);
const USUAL = { name: 'data', base: 'http://base.org/x/y#z', labelPrefix: 'd1_', lenient: false };

afterEach(() => setThresholds());

/** All that a user can see of a reading. */
async function outcome(content, options, read) {
  const [quads, prefixes, repairs] = [[], new Map(), noRepairs()];
  const sink = {
    quad: (...terms) => quads.push(terms.filter(Boolean)),
    prefix: (name, iri) => prefixes.set(name, iri),
    repaired: (iri) => noteRepair(repairs, iri),
    warn: (warning) => noteWarning(repairs, warning),
  };
  async function parse(chunks, options) {
    const parser = await createParser(options, sink);
    for await (const chunk of chunks) await parser.write(chunk);
    await parser.end();
  }
  try {
    const files = await listDocuments([{ content, format: options.format }]);
    for await (const [, document] of openEach(files)) await read(document, parse, sink, repairs);
  } catch (error) {
    if (error.name !== 'QuadcubeError') throw error;
    return { error: `${error.code}: ${error.message}` };
  }
  return { quads: renumbered(sortedLines(quads)), prefixes: [...prefixes], repairs };
}

function readOnePiece(bytes, options) {
  const builder = new FragmentBuilder(new Dictionary());
  const read = readPiece(bytes, builder, structuredClone(options));
  const { dictionary } = builder;
  const quads = quadsOf(builder);
  for (const [, , object] of quads) {
    const id = dictionary.find(object);
    const { kind, number } = classifyTerm(object);
    assert.ok(dictionary.kind(id) === kind && Object.is(dictionary.number(id), number), object);
  }
  return { ...read, quads };
}

const newCounts = () => ({ scanned: 0, handedOver: 0, wrongGuesses: 0, resumed: 0, errors: 0 });

async function compare(content, settings, sizes, counts, longestTurtleStatement = 1 << 23) {
  const options = { ...USUAL, ...settings };
  const whole = await outcome(content, options, (document, parse) =>
    parse(document.chunks(1 << 19), options),
  );
  if (whole.error) counts.errors++;
  for (const size of sizes) {
    setThresholds({ scannedTurtleBytes: 0, turtleChunkBytes: size, longestTurtleStatement });
    const inPieces = await outcome(content, options, async (document, parse, sink, repairs) => {
      const host = {
        ahead: 3,
        read: async (bytes, options) => readOnePiece(bytes, options),
        async accept(read) {
          for (const quad of read.quads) sink.quad(...quad);
          for (const prefix of read.declared) sink.prefix(...prefix);
          read.repairs.first.forEach(sink.repaired);
          repairs.count += read.repairs.count - read.repairs.first.length;
          read.repairs.warnings.forEach(sink.warn);
          counts.scanned += read.scanned;
          counts.handedOver += read.handedOver;
        },
        parse(chunks, options) {
          if (options.resume) counts.resumed++;
          return parse(chunks, options);
        },
      };
      const pieces = new PieceSequence(host, options);
      await pieces.read(document.chunks(size, undefined, lastLikelyEnd));
      counts.wrongGuesses += pieces.wrongGuesses;
    });
    const what = `${JSON.stringify(settings)} in chunks of ${size}:\n${content.subarray(0, 5000)}`;
    assert.deepEqual({ ...inPieces, what }, { ...whole, what });
  }
}

function assertAllRan(t, counts) {
  t.diagnostic(JSON.stringify(counts));
  for (const [path, count] of Object.entries(counts)) assert.ok(count > 0, path);
}

const { path, skip } = outsideData('rdf-tests');

test('the W3C suites read the same in pieces', { skip }, async (t) => {
  const counts = newCounts();
  for (const version of ['rdf11', 'rdf12']) {
    for (const format of ['turtle', 'trig']) {
      for (const entry of readManifest(join(path, 'rdf', version, `rdf-${format}/manifest.ttl`))) {
        if (!entry.get('action').value.includes(`/${version}/`)) continue;
        await compare(readFileSync(entry.get('action').path), { format }, [48, 1 << 20], counts);
      }
    }
  }
  assertAllRan(t, counts);
});

function randomSettings({ pick, chance }) {
  return {
    format: pick(['turtle', 'trig']),
    lenient: chance(0.3),
    graph: chance(0.2) ? '<urn:graph>' : undefined,
    ...(chance(0.03) && { base: undefined }),
    // No triple term is this short. One that holds an anonymous node is as long as its label makes it.
    ...(chance(0.05) && { limits: pick([{ maxNesting: 2 }, { maxTermLength: 36 }]) }),
  };
}

test('random documents read the same in pieces', async (t) => {
  const counts = newCounts();
  for (let seed = 0; seed < RUNS / 2; seed++) {
    const dice = seeded(seed);
    const settings = randomSettings(dice);
    const sizes = [16 + dice.below(100), 200 + dice.below(400), 1 << 20];
    await compare(randomTurtle(dice, settings), settings, sizes, counts, dice.pick([100, 1 << 23]));
  }
  assertAllRan(t, counts);
  assert.ok(counts.errors < RUNS / 8 && counts.scanned > 10 * RUNS);
});

test('damaged documents read the same in pieces, or fail at the same place', async (t) => {
  const counts = newCounts();
  for (let seed = 0; seed < RUNS; seed++) {
    const dice = seeded(-1 - seed);
    const settings = randomSettings(dice);
    const content = damaged(dice, randomTurtle(dice, settings, 3));
    await compare(content, settings, [16 + dice.below(300), 1 << 20], counts);
  }
  assertAllRan(t, counts);
});

test('every short word or string reads the same in pieces', async () => {
  const counts = newCounts();
  const { pick, below } = seeded(7);
  const head = '@prefix : <urn:x:> . @prefix a: <urn:a:> . @prefix e: <http://e:> .\n';
  const alphabets = [
    [...'01.+-eE'],
    [...':a_e1.-%\\é', ':', 'true'],
    [...`"'\\an@-\n`, '"', '"""', '^^', ':'],
    [...'[]().;,{} ', ':a ', ':a ', 'a ', '1'],
  ];
  for (let run = 0; run < 2 * RUNS; run++) {
    const alphabet = pick(alphabets);
    const text = Array.from({ length: 1 + below(7) }, () => pick(alphabet)).join('');
    const place = pick([':s :p X .', ':s :p X.', ':s :p (X) .', ':s X :o .', 'X :p :o .', '{ X }']);
    const content = Buffer.from(`${head}${place.replace('X', text)}\n:x :y :z .\n`);
    await compare(content, { format: pick(['turtle', 'trig']) }, [1 << 20], counts);
  }
  assert.ok(counts.errors > 0 && counts.scanned > 0);
});

test('prefixes may not expand a document more in pieces than in one', async () => {
  const uses = Array.from({ length: 2000 }, (_, i) => `p:${i} p:p p:o .\n`).join('');
  const content = Buffer.from(`@prefix p: <http://e.org/${'x'.repeat(5000)}> .\n${uses}`);
  const counts = newCounts();
  await compare(content, { format: 'turtle', limits: { maxExpansion: 50 } }, [8000], counts);
  assert.equal(counts.errors, 1);
});

test('the open graph is guessed in TriG as it is usually written', async () => {
  const triples = '  :s :p "{a}" ;\n    :q [ :r 1 ] .\n'.repeat(30);
  const blocks = ['<urn:g> {', 'GRAPH :h {', '_:i\n{', '{'].map((open) => `${open}\n${triples}}\n`);
  const content = Buffer.from(`@prefix : <urn:> .\n${blocks.join(triples)}`);
  const counts = newCounts();
  await compare(content, { format: 'trig' }, [400], counts);
  assert.deepEqual([counts.wrongGuesses, counts.handedOver, counts.resumed], [0, 1, 0]);
});

// For documents of one's own: paths with colons between them.
for (const file of process.env.QUADCUBE_TURTLE_FILES?.split(':') ?? []) {
  test(`${file} reads the same in pieces`, async (t) => {
    const counts = newCounts();
    const format = file.endsWith('.trig') ? 'trig' : 'turtle';
    await compare(readFileSync(file), { format }, [1 << 17], counts);
    t.diagnostic(JSON.stringify(counts));
  });
}
