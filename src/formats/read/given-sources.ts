/** What a program hands to `load`, checked, and with RDF/JS quads turned into a document. */
import type * as RDF from '@rdfjs/types';
import { inspect } from 'node:util';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Source, Sources } from './open-documents.js';
import { documentOfQuads, isQuad, isStream, itemsOfStream } from './rdfjs-quads.js';

export type LoadInput =
  Sources | RDF.Quad | Iterable<RDF.Quad> | AsyncIterable<RDF.Quad> | RDF.Stream;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const isIterable = (value: unknown): value is Iterable<unknown> =>
  isObject(value) && Symbol.iterator in value;
const isAsyncIterable = (value: unknown): value is AsyncIterable<unknown> =>
  isObject(value) && Symbol.asyncIterator in value;

function refusal(given: unknown): QuadcubeError {
  const shown = inspect(given, { depth: 0, maxArrayLength: 3, breakLength: Infinity });
  return new QuadcubeError(
    'invalid',
    `${shown.slice(0, 100)} cannot be loaded. A load takes a path, { content } with text, bytes or ` +
      'a stream of either, a list of those, or an array, iterable or stream of RDF/JS quads.',
  );
}

function checkedDocument(given: unknown): Exclude<Source, string> {
  const { name = '', content } = Object(given) as { name?: unknown; content?: unknown };
  const isContent = typeof content === 'string' || isIterable(content) || isAsyncIterable(content);
  if (isContent && typeof name === 'string') return given as Exclude<Source, string>;
  throw refusal(given);
}

const checkedSource = (given: unknown): Source =>
  typeof given === 'string' ? given : checkedDocument(given);

export function sourcesOf(given: unknown): Sources {
  if (isQuad(given)) return documentOfQuads([given]);
  if (isStream(given)) return arriving(itemsOfStream(given));
  if (isAsyncIterable(given)) return arriving(given);
  if (!isIterable(given) || ArrayBuffer.isView(given)) return checkedSource(given);

  const iterator = given[Symbol.iterator]();
  const first = iterator.next();
  if (first.done) return [];
  const items = (function* () {
    yield first.value;
    yield* { [Symbol.iterator]: () => iterator };
  })();
  return isQuad(first.value) ? documentOfQuads(items) : Array.from(items, checkedSource);
}

/** The first item tells whether they are quads or documents. */
async function* arriving(given: AsyncIterable<unknown>): AsyncGenerator<Exclude<Source, string>> {
  const iterator = given[Symbol.asyncIterator]();
  try {
    let next = await iterator.next();
    if (!next.done && isQuad(next.value)) {
      const rest = { [Symbol.asyncIterator]: () => iterator };
      yield documentOfQuads([next.value], rest);
      return;
    }
    for (; !next.done; next = await iterator.next()) {
      // A stream of text given by mistake must not be taken for a list of paths.
      if (typeof next.value === 'string' || next.value instanceof Uint8Array)
        throw new QuadcubeError('invalid', 'To load a stream, pass { content: stream }.');
      yield checkedDocument(next.value);
    }
  } finally {
    await iterator.return?.();
  }
}
