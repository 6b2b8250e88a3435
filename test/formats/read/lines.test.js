import assert from 'node:assert/strict';
import { isUtf8 } from 'node:buffer';
import { test } from 'node:test';
import fc from 'fast-check';
import { Parser } from 'n3';
import { readChunk, sortedLines } from '../../support/read-rdf.js';
import { fromRdfjs, XSD } from '../../support/terms.js';

const GOOD = '<a:s> <a:p> <a:o> .';

test('every spelling of a term gives the same term', () => {
  const lines = [
    '_:b <a:é> "é\\t"@en-gb <a:g> .',
    '_:b\t<a:\\u00E9>\t"\\U000000e9\t"@EN-gb\t<a:g>. # note',
    '  _:b<a:é>"\\u00e9\\u0009"@en-GB<a:g>.',
    `_:b <a:p> "x"^^<${XSD}string> .`,
    '_:b<a:p>"x".',
  ];
  const { quads } = readChunk(lines.join('\r\n'), { labelPrefix: 'd1_', graph: '<a:default>' });
  assert.equal(quads.length, 5);
  assert.deepEqual(sortedLines(quads), [
    '_:d1_b <a:p> "x" <a:default>',
    '_:d1_b <a:é> "é\\t"@en-gb <a:g>',
  ]);
});

const MISTAKES = [
  ['<a:s> <a:p> <a:o>', 18, /ends too early/],
  ['<a:😀é> <a:p> <a:o o> .', 14, /holds a space.*lenient/],
  ['<a:s> <a:p> <o> .', 13, /<o> is a relative IRI/],
  ['<a:s> <a:p> <a:o .', 13, /lacks its closing/],
  ['<a:s> <a:p> "open .', 13, /not closed/],
  ['<a:s> <a:p> "C:\\data" .', 13, /invalid escape/],
  ['<a:s> <a:p> "\\uD800" .', 13, /invalid escape/],
  ['<a:s> <a:p> 12 .', 13, /unexpected "12"/],
  ['"s" <a:p> <a:o> .', 1, /literal/],
  ['<a:s> <a:p> <a:o> <a:g> .', 19, /this is N-Quads/],
  ['@prefix a: <a:> .', 1, /Is this Turtle/],
  ['<a:s> <a:p> "x"@en--up .', 19, /--up/],
  [`${GOOD} ${GOOD}`, undefined, /only one statement/],
  [Buffer.from('<a:s> <a:p> "café" .', 'latin1'), 17, /0xE9.*Latin-1/],
];

for (const [line, column, message] of MISTAKES) {
  test(`names the place and cause in ${line}`, () => {
    const bytes = Buffer.concat(
      [`${GOOD}\r\n\r`, line, `\n${GOOD}`].map((part) => Buffer.from(part)),
    );
    const { problems, skipped, quads } = readChunk(bytes, { format: 'ntriples' });
    assert.deepEqual(
      [problems[0].line, problems[0].column, skipped, quads.length],
      [3, column, 1, 1],
    );
    assert.match(problems[0].message, message);
  });
}

test('lenient reading skips bad lines, counts them all and lists the first', () => {
  const { quads, lines, skipped, problems } = readChunk(`<a:s> <a:p> "open\n${GOOD}\n`.repeat(50), {
    lenient: true,
  });
  assert.deepEqual([quads.length, lines, skipped], [50, 100, 50]);
  assert.deepEqual(
    problems.map(({ line }) => line),
    [1, 3, 5, 7, 9, 11, 13, 15, 17, 19],
  );
});

test('lenient reading percent-encodes what an IRI may not hold', () => {
  const { quads } = readChunk('<a:b c|{"}> <a:\\u0020\\u00e9> "x"^^<a:\\x`> .', { lenient: true });
  assert.deepEqual(quads, [['<a:b%20c%7C%7B%22%7D>', '<a:%20é>', '"x"^^<a:%5Cx%60>']]);
});

test('any character is told apart at any place in a literal or an IRI', () => {
  for (let code = 0; code < 0x100; code++) {
    for (let before = 0; before < 9; before++) {
      const text = `${'x'.repeat(before)}${String.fromCharCode(code)}yy`;
      for (const term of [`"${text}"`, `<a:${text}>`, `"1"^^<a:${text}>`]) {
        const bytes = Buffer.from(`<a:s> <a:p> ${term} .`);
        const { quads, skipped } = readChunk(bytes);
        assert.deepEqual(skipped > 0 ? undefined : quads, readWithN3(bytes, 'nquads'), term);
      }
    }
  }
});

const SAMPLE = Buffer.from(
  [
    '<http://e.org/s> <http://e.org/p> <http://e.org/o#x> <http://e.org/g> .',
    '_:b1 <a:p> "plain" _:g.1 .',
    '_:b1\t<a:p>\t"é😀 \\"q\\" \\\\"@en-GB . # comment',
    `<a:\\u00E9> <a:p> "01"^^<${XSD}integer> .\r`,
    '',
    `<a:s> <a:p> "\\U0001F600\\n"^^<${XSD}string> <a:g> .`,
    '<a:s> <a:p> _:b1 .',
    '<a:s> <a:p> ""@de .',
  ].join('\n'),
);
const INSERTS = [...'<>"\\_:.-@^# \t\n\r\0\x7f\'uU0aZé{|', '', '^^', '\\u', '\ufeff'].map((text) =>
  Buffer.from(text),
);

function mutated(edits) {
  return edits.reduce((bytes, [position, cut, insert]) => {
    const at = position % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + cut)]);
  }, SAMPLE);
}

/** The quads of a line, or nothing if it is bad. */
function readWithN3(bytes, format) {
  try {
    const quads = new Parser({ format, blankNodePrefix: 'x' }).parse(bytes.toString());
    if (!isUtf8(bytes) || quads.length > 1) return undefined;
    return quads.map(({ subject, predicate, object, graph }) =>
      [subject, predicate, object, graph]
        .filter(({ termType }) => termType !== 'DefaultGraph')
        .map(fromRdfjs),
    );
  } catch {
    return undefined;
  }
}

test('mutated documents give the quads that n3 gives, or an error on the line it refuses', () => {
  const edit = fc.tuple(fc.noBias(fc.nat(9999)), fc.nat(2), fc.constantFrom(...INSERTS));
  const agrees = (edits, format) => {
    const bytes = mutated(edits);
    // n3 refuses these, and the grammar does not.
    fc.pre(!/_:\S*\.\.|@[\w-]*\w{9}/.test(bytes.toString()));
    const lines = bytes.toString('latin1').split(/\r\n?|\n/);
    const expected = lines.map((line) => readWithN3(Buffer.from(line, 'latin1'), format));
    const firstBad = expected.indexOf(undefined);
    const { quads, problems } = readChunk(bytes, { format, labelPrefix: 'x' });
    assert.equal(problems[0]?.line ?? 0, firstBad + 1);
    assert.deepEqual(
      sortedLines(quads),
      sortedLines(expected.slice(0, firstBad < 0 ? undefined : firstBad).flat()),
    );

    const lenient = readChunk(bytes, { format, labelPrefix: 'x', lenient: true });
    const kept = sortedLines(lenient.quads);
    for (const line of sortedLines(expected.filter(Boolean).flat()))
      assert.ok(kept.includes(line), line);
    const exported = kept.map((line) => `${line} .\n`).join('');
    assert.deepEqual(sortedLines(readChunk(exported).quads), kept);
  };
  const formats = fc.constantFrom('nquads', 'nquads', 'nquads', 'ntriples');
  fc.assert(fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), formats, agrees), {
    seed: 3,
    numRuns: Number(process.env.QUADCUBE_FUZZ_RUNS ?? 800),
  });
});
