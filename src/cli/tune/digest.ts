/** An answer in a few bytes: the sum of the hashes of its rows, which their order does not change. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { parseDouble } from '../../rdf/floating.js';
import { atomsOf, isLiteral, isTripleTerm, literalParts, type Term } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import type { Query } from '../../sparql/algebra/algebra.js';
import type { Certainty } from './certainty.js';

export const digestSchema = z.object({
  rows: z.number(),
  hash: z.string(),
  /** A sum over the doubles and floats that rounding keeps out of the hash, and one of their sizes. */
  inexact: z.number(),
  scale: z.number(),
  hasBlankNodes: z.boolean(),
});

export type Digest = z.output<typeof digestSchema>;

/** Wide enough for a long sum of floats. */
const ROUNDING = 1e-5;

/** `answer` is TSV, or N-Triples for a graph. */
export async function digestOf(
  answer: AsyncIterable<Uint8Array>,
  form: Query['form'],
  { openColumns, rounds }: Certainty,
): Promise<Digest> {
  const digest = { rows: 0, inexact: 0, scale: 0, hasBlankNodes: false };
  let sum = 0n;

  function comparable(term: Term, column: number, row: Term[]): string {
    if (openColumns.includes(column)) return '';
    if (isTripleTerm(term))
      return atomsOf(term)
        .map((atom) => comparable(atom, column, row))
        .join(' ');
    // Each load labels its blank nodes anew. Within a row, it still shows which are the same.
    if (term.startsWith('_:')) {
      digest.hasBlankNodes = true;
      return `_:${row.flatMap(atomsOf).indexOf(term)}`;
    }
    if (!rounds || !isLiteral(term)) return term;
    const { lexical, datatype } = literalParts(term);
    const value = datatype === xsd.double || datatype === xsd.float ? parseDouble(lexical) : NaN;
    if (value === undefined || !Number.isFinite(value)) return term;
    // Keeps the sign, and keeps large values from hiding small ones.
    digest.inexact += Math.asinh(value);
    digest.scale += Math.abs(Math.asinh(value));
    return datatype;
  }

  let isHeader = form === 'select';
  for await (const lines of linesOf(answer)) {
    for (const line of isHeader ? lines.slice(1) : lines) {
      const row = form === 'select' || form === 'ask' ? line.split('\t') : tripleOf(line);
      const hash = createHash('sha256').update(row.map(comparable).join('\t')).digest();
      sum += hash.readBigUInt64BE();
      digest.rows++;
    }
    isHeader = false;
  }
  return { ...digest, hash: BigInt.asUintN(64, sum).toString(16) };
}

/** How two answers to one query differ where they must not, or undefined. */
export function difference(a: Digest, b: Digest, { fixes, isCut }: Certainty): string | undefined {
  if (fixes === 'nothing') return undefined;
  if (a.rows !== b.rows) return `${a.rows} rows against ${b.rows}`;
  if (fixes === 'count' || (isCut && a.hasBlankNodes && b.hasBlankNodes)) return undefined;
  const apart = Math.abs(a.inexact - b.inexact);
  const isSame = a.hash === b.hash && apart <= ROUNDING * Math.max(1, a.scale);
  return isSame ? undefined : 'as many rows, but other ones';
}

function tripleOf(line: string): Term[] {
  const [subject, predicate] = line.split(' ', 2);
  return [subject, predicate, line.slice(subject.length + predicate.length + 2, -' .'.length)];
}

/** At least one whole line at a time. */
async function* linesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string[]> {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const chunk of chunks) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split('\n');
    rest = lines.pop()!;
    if (lines.length > 0) yield lines;
  }
}
