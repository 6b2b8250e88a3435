/** Loads of Turtle and TriG that is cut for several workers. */
import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { datasetWith, testDatabase } from '../../support/library.js';
import { randomTurtle, seeded } from '../../support/random-turtle.js';
import { renumbered } from '../../support/read-rdf.js';
import { setThresholds } from '../../support/thresholds.js';

const [one, several] = [await testDatabase(), await testDatabase({ workers: 2 })];
const WHOLE = { scannedTurtleBytes: Infinity };
const IN_PIECES = { scannedTurtleBytes: 0, turtleChunkBytes: 256 };
const OPTIONS = { base: 'http://base.org/', lenient: true };
const trig = randomTurtle(seeded(1), { format: 'trig', lenient: true }, 60);

/** The main thread does the cutting, so the thresholds hold at once. */
async function loaded(database, content, thresholds, format = 'trig') {
  setThresholds(thresholds);
  const dataset = await datasetWith(database);
  const { added, repaired, repairs, warnings } = await dataset.load({ content, format }, OPTIONS);
  const text = async (format) => (await dataset.export({ format })).text();
  const lines = (await text('nquads')).split('\n').sort();
  const prefixes = (await text('trig')).match(/^@prefix .*/gm).sort();
  return { lines, prefixes, added, repaired, repairs, warnings };
}

const relabelled = (load) => ({ ...load, lines: renumbered(load.lines) });

test('pieces give what one parser gives, with the same labels on any number of workers', async () => {
  const inPieces = await loaded(several, trig, IN_PIECES);
  assert.match(inPieces.lines.join(), /_:d1_anon\d+_\d/);
  assert.ok(inPieces.repaired > 0 && inPieces.prefixes.length > 0);
  assert.deepEqual(await loaded(one, trig, IN_PIECES), inPieces);
  assert.deepEqual(relabelled(inPieces), relabelled(await loaded(one, trig, WHOLE)));
});

test('a compressed stream is read in pieces too', async () => {
  const inPieces = await loaded(several, Readable.from([gzipSync(trig)]), IN_PIECES);
  assert.match(inPieces.lines.join(), /_:d1_anon\d+_\d/);
  assert.deepEqual(relabelled(inPieces), relabelled(await loaded(one, trig, WHOLE)));
});

test('chunks in shared memory are used again only when nothing reads them', async () => {
  const filler = ' .\n:not :a :triple'.repeat(2000);
  const statement = (_, i) => `@prefix : <urn:${i >> 6}:> . :s${i} :p """${i}${filler}""" .\n`;
  const content = Buffer.from(Array.from({ length: 200 }, statement).join(''));
  const inPieces = await loaded(several, content, {}, 'turtle');
  assert.equal(inPieces.added, 200);
  assert.deepEqual(inPieces, await loaded(one, content, WHOLE, 'turtle'));
});

test('a fault in a late piece is reported with its line and column', async () => {
  const start = `@prefix : <urn:> .\r\n${':s :p [ :q "é" ] .\r\n'.repeat(300)}`;
  for (const [fault, message] of [
    [':s :p "😀" . :s :p no:x .', /line 302, column 19\b.*undefined prefix/i],
    [Buffer.from(':s :p 1 . :s :p "\xe9" .', 'latin1'), /line 302, column 18\b.*not valid UTF-8/i],
  ]) {
    const content = Buffer.concat([start, fault, `\n${start}`].map((part) => Buffer.from(part)));
    await assert.rejects(loaded(several, content, IN_PIECES), { code: 'syntax', message });
  }
});
