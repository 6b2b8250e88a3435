/**
 * JSON-LD 1.1. A context may come last, so the whole document is held. No library reads it for us:
 * jsonld-streaming-parser awaits promises for every value, which makes it ten times slower, and
 * jsonld.js takes quadratic time in the values of one property and respells some IRIs.
 */
import { constants } from 'node:buffer';
import { QuadcubeError, syntaxError } from '../../../runtime/errors.js';
import { isAboutTerm, type DocumentTerms, type TextParser } from '../document-terms.js';
import { parseJson, refuseRoundedIntegers } from '../json/parse-json.js';
import type { LoadContext } from '../read-options.js';
import { Context } from './context.js';
import { Expander } from './expand.js';
import { NodeItem, type Item } from './items.js';
import { ContextProcessor } from './process-context.js';
import { RemoteContexts } from './remote-contexts.js';
import { isObject, type Json } from './syntax.js';
import { QuadMaker } from './to-quads.js';

const refuseContext: LoadContext = (url) =>
  Promise.reject(new QuadcubeError('syntax', `The remote context ${url} is not read here.`));

export function parser(terms: DocumentTerms): TextParser {
  const { name } = terms.options;
  let text = '';
  return {
    write(piece) {
      if (text.length + piece.length > constants.MAX_STRING_LENGTH) {
        const message = `${name} is too large for JSON-LD, which is read whole. Split it, or use N-Quads.`;
        throw new QuadcubeError('too-large', message);
      }
      text += piece;
    },
    async end() {
      const document = parseJson(text, name) as Json;
      refuseRoundedIntegers(text, name);
      const isEmpty = !text.includes('"');
      text = '';
      try {
        if (!isEmpty) await read(document, terms);
      } catch (error) {
        if (error instanceof RangeError && error.message.includes('call stack'))
          throw new QuadcubeError('too-large', `${name} is nested too deeply to be read.`);
        throw isAboutTerm(error) ? syntaxError(error.message, name) : error;
      }
    },
  };
}

async function read(document: Json, terms: DocumentTerms): Promise<void> {
  const { options, limits, sink } = terms;
  const remote = new RemoteContexts(limits);
  await remote.loadFor(document, options.base, sink.loadContext ?? refuseContext);
  const expander = new Expander(new ContextProcessor(options.base, remote, limits), terms);
  const items = expander.each(new Context(options.base), document);
  const quads = new QuadMaker(terms);
  quads.graph(isObject(document) ? unwrapped([...items]) : items, undefined);
  if (quads.count === 0 && !remote.hasKeywords)
    throw new QuadcubeError('syntax', 'this is plain JSON, with no @context to make it RDF');
}

/** An outermost object that has only `@graph` stands for the default graph. */
function unwrapped(items: Item[]): Iterable<Item> {
  const [first] = items;
  const isWrapper = items.length === 1 && first instanceof NodeItem && first.isGraph;
  return isWrapper && first.id === undefined ? first.graph! : items;
}
