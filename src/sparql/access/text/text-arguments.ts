/** The right side of `text:query`: https://jena.apache.org/documentation/query/text-query.html#input-arguments */
import { Kind } from '../../../rdf/kind.js';
import { literalParts } from '../../../rdf/term.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { isStringKind } from '../../../store/text/text-layer.js';

export interface TextArguments {
  /** None stands for all. */
  predicates: number[];
  search: string;
  limit: number;
  /** For a literal's language tag, which is empty if it has none. */
  acceptsLanguage?: (tag: string) => boolean;
}

const FORM = "(?s ?score ?literal ?graph ?property) text:query (PROPERTY… 'words' LIMIT 'lang:xx')";

export const misused = (problem: string): QuadcubeError =>
  new QuadcubeError('invalid', `text:query ${problem}. Its fullest form is ${FORM}.`);

export function textArguments(ids: number[], dictionary: Dictionary): TextArguments {
  const at = ids.findIndex((id) => dictionary.kind(id) !== Kind.Iri);
  if (at < 0) throw misused('has no string to search for');
  if (!isStringKind(dictionary.kind(ids[at])))
    throw misused(`searches for a string, and not for ${dictionary.term(ids[at])}`);
  const { lexical: search, language: own } = literalParts(dictionary.term(ids[at]));

  const rest = ids.slice(at + 1);
  const hasLimit = rest.length > 0 && dictionary.kind(rest[0]) === Kind.Integer;
  const limit = hasLimit ? dictionary.number(rest.shift()!) : -1;
  let language: string | undefined;
  for (const term of rest.map((id) => dictionary.term(id))) {
    if (term.startsWith('"highlight:'))
      throw new QuadcubeError('unsupported', "text:query does not offer 'highlight:'.");
    const tag = /^"lang:([a-z\d-]+\*?)"$/i.exec(term)?.[1];
    if (!tag || language) throw misused(`cannot take ${term} there`);
    language = tag.toLowerCase();
  }
  language = own || language;
  return {
    predicates: [...new Set(ids.slice(0, at))],
    search,
    limit: limit < 0 ? Infinity : limit,
    acceptsLanguage: language === undefined ? undefined : languageTest(language),
  };
}

function languageTest(wanted: string): (tag: string) => boolean {
  if (wanted.endsWith('*')) return (tag) => tag.startsWith(wanted.slice(0, -1));
  return (tag) => tag === (wanted === 'none' ? '' : wanted);
}
