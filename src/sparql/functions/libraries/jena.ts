/** The common functions of https://jena.apache.org/documentation/query/library-function.html */
import { Kind } from '../../../rdf/kind.js';
import {
  doubleOf,
  isNumeric,
  isString,
  lexicalForm,
  stringValue,
  type Value,
} from '../../../rdf/value.js';
import { countCodePoints, sliceCodePoints } from '../code-points.js';
import { orderValues } from '../compare.js';
import { ESCAPED_SETS } from '../regex/character-sets.js';
import { binary, type FunctionTable, type SparqlFunction, unary } from '../sparql-function.js';
import { onDoubles } from './math.js';

const NAME_START = new RegExp(`(?!:)[${ESCAPED_SETS.get('i')}]`, 'u');
const NAME_PART = new RegExp(`(?!:)[${ESCAPED_SETS.get('c')}]`, 'u');

/** The longest end of the IRI that is an XML name without a colon, and does not begin within a `%XX`. */
function localName(iri: string): string {
  const characters = [...iri];
  let start = characters.findLastIndex((character) => !NAME_PART.test(character)) + 1;
  if (characters[start - 1] === '%') start += 2;
  // An address keeps a first character, so that its namespace is an IRI.
  if (start === 'mailto:'.length && iri.startsWith('mailto:')) start++;
  while (start < characters.length && !NAME_START.test(characters[start])) start++;
  return characters.slice(start).join('');
}

function onIri(part: (iri: string) => string): SparqlFunction {
  return unary((value) => (value.kind === Kind.Iri ? stringValue(part(value.iri)) : undefined));
}

function extreme(sign: 1 | -1): SparqlFunction {
  return binary((a, b) => {
    if (!isNumeric(a) || !isNumeric(b)) return undefined;
    return sign * orderValues(b, a) > 0 ? b : a;
  });
}

/** From a position that counts from 0, up to another. Neither may lie outside. */
function substring([source, ...bounds]: Value[]): Value | undefined {
  if (!isString(source) || !bounds.every(isNumeric)) return undefined;
  const length = countCodePoints(source.text);
  const [from, to = length] = bounds.map((bound) => Math.trunc(doubleOf(bound)));
  return from >= 0 && from <= to && to <= length
    ? stringValue(sliceCodePoints(source.text, from, to))
    : undefined;
}

function join(operands: Value[]): Value | undefined {
  const texts = operands.map(lexicalForm);
  return texts.includes(undefined) ? undefined : stringValue(texts.slice(1).join(texts[0]));
}

export const jenaFunctions: FunctionTable = {
  localname: onIri(localName),
  namespace: onIri((iri) => iri.slice(0, iri.length - localName(iri).length)),
  substr: { arity: [2, 3], apply: substring },
  substring: { arity: [2, 3], apply: substring },
  strjoin: { arity: [1, Infinity], apply: join },
  min: extreme(-1),
  max: extreme(1),
  pi: onDoubles(0, () => Math.PI),
  e: onDoubles(0, () => Math.E),
  sqrt: onDoubles(1, Math.sqrt),
};
