/** What a file has to search in, and searches made of its own words. */
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';

const STRING = /^\S+ (<\S+>) "(.*)"(?:@[\w-]+|\^\^<[^>]*XMLSchema#string>)? ?\.$/;
/** Every engine cuts these alike, and none takes them for stop words. */
const THREE_WORDS = /(?:^| )([a-z]{7,}) ([a-z]{7,}) ([a-z]{7,})(?= |$)/;

/** The predicates that have strings, the bytes of those, and three words in a row from each that has them. */
export async function readTexts(file) {
  const [predicates, samples] = [new Set(), []];
  let bytes = 0;
  for await (const line of createInterface({ input: createReadStream(file) })) {
    const [, predicate, text] = STRING.exec(line) ?? [];
    if (!predicate) continue;
    predicates.add(predicate);
    bytes += Buffer.byteLength(text);
    // A copy, since a part of a string keeps all of it alive.
    const words = THREE_WORDS.exec(text)?.[0];
    if (words) samples.push(Buffer.from(words.trim()).toString());
  }
  return { predicates: [...predicates], bytes, samples };
}

/** In Lucene's syntax and in Virtuoso's. `best` asks for only so many, and `join` for more of each. */
const KINDS = {
  'a word': ([a]) => ({ lucene: a, virtuoso: `"${a}"` }),
  'both of two words': ([a, , c]) => ({ lucene: `${a} AND ${c}`, virtuoso: `"${a}" AND "${c}"` }),
  'a phrase': ([a, b]) => ({ lucene: `"${a} ${b}"`, virtuoso: `"${a} ${b}"` }),
  'a prefix': ([a]) => ({ lucene: `${a.slice(0, 6)}*`, virtuoso: `"${a.slice(0, 6)}*"` }),
  'the best 10 for three words': (words) => ({
    lucene: words.join(' '),
    virtuoso: words.map((word) => `"${word}"`).join(' OR '),
    best: 10,
  }),
  'a word, and the types': ([a]) => ({ lucene: a, virtuoso: `"${a}"`, join: '?s a ?type' }),
};

/** By kind, `count` searches, from samples that are spread evenly over the file. */
export function searchesOf(samples, count) {
  const kinds = Object.entries(KINDS);
  const step = samples.length / (count * kinds.length);
  const wordsAt = (i) => samples[Math.floor(i * step)].split(' ');
  return Object.fromEntries(
    kinds.map(([kind, make], k) => [
      kind,
      Array.from({ length: count }, (_, i) => make(wordsAt(i * kinds.length + k))),
    ]),
  );
}
