/** What a file has to search in, and searches made of its own words. */
import { createReadStream } from 'node:fs';

const STRING = /^[^ \n]+ (<[^ \n]+>) "(.*)"(?:@[\w-]+|\^\^<[^>]*XMLSchema#string>)? ?\.$/gm;
/** Every engine cuts these alike, and none takes them for stop words. */
const THREE_WORDS = /(?:^| )([a-z]{7,}) ([a-z]{7,}) ([a-z]{7,})(?= |$)/;

/** Also a copy, since a part of a string keeps all of it alive. */
const decoded = (latin1) => Buffer.from(latin1, 'latin1').toString();

/** The predicates that have strings, the bytes of those, and three words in a row from each that has them. */
export async function readTexts(file) {
  const [predicates, samples] = [new Set(), []];
  let bytes = 0;
  const read = (lines) => {
    for (const [, predicate, text] of lines.matchAll(STRING)) {
      predicates.add(predicate);
      bytes += text.length;
      const words = THREE_WORDS.exec(text)?.[0];
      if (words) samples.push(decoded(words.trim()));
    }
  };
  let rest = '';
  // Latin-1 has a character for each byte, and is the quickest to decode.
  for await (const chunk of createReadStream(file, {
    encoding: 'latin1',
    highWaterMark: 1 << 20,
  })) {
    const end = chunk.lastIndexOf('\n') + 1;
    if (end > 0) read(rest + chunk.slice(0, end));
    rest = end > 0 ? chunk.slice(end) : rest + chunk;
  }
  read(rest);
  return { predicates: [...predicates].map(decoded), bytes, samples };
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
