/** RDF/JS quads as a document of N-Quads, which the workers then read like any other. */
import type * as RDF from '@rdfjs/types';
import { messageOf, QuadcubeError } from '../../runtime/errors.js';
import { fromRdfjs } from '../../rdf/rdfjs.js';
import type { Source } from './open-documents.js';

const PIECE_LENGTH = 1 << 16;

export function isQuad(value: unknown): value is RDF.Quad {
  const { subject, predicate, object } = Object(value) as Partial<RDF.Quad>;
  return Boolean(subject?.termType && predicate?.termType && object?.termType);
}

/** https://rdf.js.org/stream-spec/#stream-interface */
export function isStream(value: unknown): value is RDF.Stream {
  const { read, on } = Object(value) as Partial<RDF.Stream>;
  return typeof read === 'function' && typeof on === 'function';
}

/** It listens from the call on, since a stream may end or fail while the load waits for its turn. */
export function itemsOfStream(stream: RDF.Stream): AsyncIterable<unknown> {
  let failure: { error: unknown } | undefined;
  let hasEnded = false;
  let wake = () => {};
  stream.on('error', (error: unknown) => {
    failure ??= { error };
    wake();
  });
  stream.on('end', () => {
    hasEnded = true;
    wake();
  });
  return (async function* () {
    if (failure) throw failure.error;
    if (Symbol.asyncIterator in stream) {
      yield* stream as AsyncIterable<unknown>;
      return;
    }
    stream.on('readable', () => wake());
    for (;;) {
      const item = stream.read();
      if (failure) throw (failure as { error: unknown }).error;
      if (item) yield item;
      else if (hasEnded) return;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  })();
}

function lineOf(quad: unknown): string {
  if (!isQuad(quad)) throw new Error('It is not an RDF/JS quad');
  const { subject, predicate, object, graph } = quad as RDF.BaseQuad;
  const triple = `${fromRdfjs(subject)} ${fromRdfjs(predicate)} ${fromRdfjs(object)}`;
  if (subject.termType === 'Literal' || graph?.termType === 'Literal')
    throw new Error('Only an object may be a literal');
  if (subject.termType === 'Quad' || graph?.termType === 'Quad')
    throw new Error(
      'Only an object may be a triple term. Give it a reifier with rdf:reifies, and make that the subject',
    );
  if (predicate.termType !== 'NamedNode') throw new Error('A predicate must be an IRI');
  const isDefault = !graph || graph.termType === 'DefaultGraph';
  return isDefault ? `${triple} .\n` : `${triple} ${fromRdfjs(graph)} .\n`;
}

export function documentOfQuads(
  quads: Iterable<unknown>,
  later?: AsyncIterable<unknown>,
): Exclude<Source, string> {
  let [text, count] = ['', 0];
  /** Whether the text is now long enough to be handed on. */
  function add(quad: unknown): boolean {
    count++;
    try {
      return (text += lineOf(quad)).length >= PIECE_LENGTH;
    } catch (error) {
      const code = error instanceof QuadcubeError ? error.code : 'invalid';
      throw new QuadcubeError(code, `Quad ${count} cannot be loaded. ${messageOf(error)}.`);
    }
  }
  function take(): string {
    const piece = text;
    text = '';
    return piece;
  }
  async function* pieces(): AsyncGenerator<string> {
    for (const quad of quads) if (add(quad)) yield take();
    for await (const quad of later ?? []) if (add(quad)) yield take();
    yield take();
  }
  return { name: 'the quads', format: 'nquads', content: pieces() };
}
