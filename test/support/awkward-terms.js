/** A small dataset of terms that SQL, CSV or Hive's text could take for something else. */
import { literal } from './terms.js';
import { EX } from './library.js';

export const AWKWARD_TEXTS = [
  ...['', ' ', ' padded ', 'NULL', 'null', '\\N', 'default', '#', '--', '/*', ';', '%s', '?', ':a'],
  ...["'", "''", '"', '""', '","', '\\', '\\\\', "\\'", '\\"', 'end\\', '\\u0041', '`', '$1'],
  ...['${env:HOME}', '${spark.master}', "' OR '1'='1", '> <', '" . #', '^^<x>', '@en'],
  ...['a\nb', 'a\r\nb', '\t', '\0', '\x01\x02\x03', '\x1f', '\x7f', '\x85', '\u2028', '\uFEFF'],
  ...['é', 'e\u0301', '日本語', '😀', '\uFFFD', '\uFFFF', 'x'.repeat(70_000)],
];

const iri = (name) => `<${EX}${name}>`;

/** They differ only in case, or hold what a column or a folder could not be called. */
export const AWKWARD_PREDICATES = [
  'p',
  'P',
  "it's",
  'a,b',
  'k=1/..',
  '$x%20é',
  'y'.repeat(400),
].map(iri);

/** N-Quads. Subjects have one, several or no values of a predicate, in several graphs. */
export function awkwardQuads() {
  const graphs = ['', iri('g'), iri("G'"), '_:graph'];
  const subjects = [iri('a'), iri('A'), iri("o'clock,$"), '_:b', iri('😀')];
  const objects = [
    ...AWKWARD_TEXTS.map((text) => literal(text)),
    ...[
      literal('', undefined, 'en'),
      literal('a,"b"', undefined, 'de-at'),
      literal("'", `${EX}it's`),
    ],
    ...['1', '01'].map((form) => literal(form, 'http://www.w3.org/2001/XMLSchema#integer')),
    ...subjects,
  ];
  const lines = objects.flatMap((object, i) => [
    [subjects[i % 5], AWKWARD_PREDICATES[i % 7], object, graphs[i % 4]],
    [subjects[i % 3], iri('many'), object, ''],
    [iri(`s${i}`), iri('one'), object, graphs[i % 2]],
    [iri(`s${i % 9}`), iri('many'), subjects[i % 5], graphs[i % 2]],
  ]);
  return [...lines, lines[0]].map((terms) => `${terms.join(' ')} .\n`).join('');
}
