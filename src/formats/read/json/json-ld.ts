/**
 * JSON-LD by jsonld-streaming-parser. A context may come last, so the whole document has to be held
 * in any case. It is then fed in streaming order, because the library takes quadratic time otherwise.
 */
import { constants } from 'node:buffer';
import type * as RDF from '@rdfjs/types';
import { JsonLdParser } from 'jsonld-streaming-parser';
import { messageOf, QuadcubeError, syntaxError } from '../../../runtime/errors.js';
import { hasScheme, resolveIri } from '../../../rdf/iri.js';
import { xsd } from '../../../rdf/vocabulary.js';
import { checkBudget } from '../../../runtime/budget.js';
import { isAboutTerm, type DocumentTerms, type TextParser } from '../document-terms.js';
import { StreamingOrder, type Json } from './json-ld-order.js';
import { parseJson, refuseRoundedIntegers } from './parse-json.js';

const STEP_LENGTH = 1 << 14;

/** Keys that stand for no IRI are ignored by design, and IRIs are for our factory to judge. */
const IGNORED = /^(Invalid (predicate|resource|term) IRI|Unknown keyword)/;
/** Neither a keyword, nor an IRI with a scheme or a prefix. */
const RELATIVE = /^(?!@)[^:/?#]*(?:[/?#]|$)/;

interface Context {
  expandTerm(term: string, asVocabulary: boolean, options?: object): string | null;
  getContextRaw(): { '@base'?: string | null };
}

interface Insides {
  util: {
    predicateToTerm: (context: Context, key: string) => RDF.Term | null;
    resourceToTerm: (context: Context, key: string) => RDF.Term | null;
    createVocabOrBaseTerm: (context: Context, key: string) => RDF.Term | null;
    stringValueToTerm: (
      depth: number,
      context: Context,
      key: string,
      value: string | number,
      datatype: RDF.NamedNode | null,
    ) => RDF.Term | null;
  };
}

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
      const order = new StreamingOrder(parseJson(text, name) as Json, terms.limits);
      refuseRoundedIntegers(text, name);
      const isEmpty = !text.includes('"');
      text = '';
      try {
        const quads = await convert(order, terms);
        if (quads === 0 && !isEmpty && !order.hasKeywords) {
          throw new Error('this is plain JSON, with no @context to make it RDF');
        }
      } catch (error) {
        if (error instanceof QuadcubeError && !isAboutTerm(error)) throw error;
        throw syntaxError(messageOf(error), name);
      }
    },
  };
}

/** Counts the quads. */
async function convert(order: StreamingOrder, terms: DocumentTerms): Promise<number> {
  const library = new JsonLdParser({
    dataFactory: terms.factory,
    baseIRI: terms.options.base,
    streamingProfile: true,
    streamingProfileAllowOutOfOrderPlainType: true,
    strictValues: true,
    rdfstar: false,
    documentLoader: {
      load: () =>
        Promise.reject(new Error('none is ever fetched. Put the context in the document')),
    },
  });
  keepOddPredicates(library, terms.factory);
  resolveByStandard(library);
  readHugeNegativesAsDoubles(library, terms.factory);
  let quads = 0;
  let failure: Error | undefined;
  library.push = (quad: RDF.BaseQuad) => {
    quads++;
    terms.emit(quad);
    return true;
  };
  library.on('error', (error: Error) => {
    if (!IGNORED.test(error.message)) failure ??= error;
  });

  const feed = async (text: string) => {
    checkBudget();
    const error = await new Promise<Error | null | undefined>((resolve) =>
      library._transform(Buffer.from(text), 'buffer', resolve),
    );
    failure ??= error ?? undefined;
    if (failure) throw failure;
  };
  let step = '';
  for (const piece of order.pieces()) {
    if ((step += piece).length < STEP_LENGTH) continue;
    await feed(step);
    step = '';
  }
  await feed(step);
  return quads;
}

/** The library drops a predicate with, say, square brackets, which every other syntax keeps. */
function keepOddPredicates(library: JsonLdParser, factory: RDF.DataFactory): void {
  const { util } = library as unknown as Insides;
  const { predicateToTerm } = util;
  util.predicateToTerm = (context, key) => {
    const term = predicateToTerm.call(util, context, key);
    if (term) return term;
    const iri = context.expandTerm(key, true);
    return iri && hasScheme(iri) ? factory.namedNode(iri) : null;
  };
}

/** The library goes wrong where a base has no slash in its path, or one in its query. */
function resolveByStandard(library: JsonLdParser): void {
  const { util } = library as unknown as Insides;
  const mended = (context: Context): Context => ({
    getContextRaw: () => context.getContextRaw(),
    expandTerm(term, asVocabulary, options) {
      const expanded = context.expandTerm(term, asVocabulary, options);
      const base = context.getContextRaw()['@base'];
      const isResolved = expanded !== null && !asVocabulary && base && RELATIVE.test(term);
      return isResolved ? resolveIri(term, base) : expanded;
    },
  });
  for (const name of ['resourceToTerm', 'createVocabOrBaseTerm'] as const) {
    const toTerm = util[name];
    util[name] = (context, key) => toTerm.call(util, mended(context), key);
  }
}

/** The library forgets the sign in https://www.w3.org/TR/json-ld11-api/#object-to-rdf-conversion, and makes ill-typed integers. */
function readHugeNegativesAsDoubles(library: JsonLdParser, factory: RDF.DataFactory): void {
  const { util } = library as unknown as Insides;
  const { stringValueToTerm } = util;
  util.stringValueToTerm = (depth, context, key, value, datatype) => {
    if (typeof value === 'number' && value <= -1e21) datatype = factory.namedNode(xsd.double);
    return stringValueToTerm.call(util, depth, context, key, value, datatype);
  };
}
