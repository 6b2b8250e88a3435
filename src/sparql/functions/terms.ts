/** Functions on RDF terms: https://www.w3.org/TR/sparql11-query/#func-rdfTerms */
import { randomUUID } from 'node:crypto';
import { resolveIri } from '../../rdf/iri.js';
import { isLiteralKind, Kind } from '../../rdf/kind.js';
import {
  blankNode,
  isAbsoluteIri,
  isDirection,
  isLanguageTag,
  literal,
  needsLanguage,
} from '../../rdf/term.js';
import {
  booleanValue,
  datatypeOf,
  iriValueOf,
  isNumeric,
  isString,
  lexicalForm,
  stringValue,
  type Value,
  valueOf,
} from '../../rdf/value.js';
import { binary, type FunctionContext, type FunctionTable, unary } from './sparql-function.js';

const isLiteralValue = (value: Value): boolean => isLiteralKind(value.kind);

function makeIri(operands: Value[]): Value | undefined {
  const [reference] = operands;
  if (reference.kind === Kind.Iri) return reference;
  if (reference.kind !== Kind.String) return undefined;
  if (isAbsoluteIri(reference.text)) return iriValueOf(reference.text);
  const base = operands.length > 1 ? lexicalForm(operands[1]) : undefined;
  if (!base) return undefined;
  const resolved = resolveIri(reference.text, base);
  return isAbsoluteIri(resolved) ? iriValueOf(resolved) : undefined;
}

function makeBlankNode(operands: Value[], context: FunctionContext): Value | undefined {
  const prefix = context.blankNodePrefix;
  if (operands.length === 0) return valueOf(blankNode(`${prefix}n${context.blankNodeCount++}`));
  const [name] = operands;
  if (name.kind !== Kind.String) return undefined;
  // The label spells out solution and name, so there is nothing to remember.
  const spelling = name.text.replace(/[^a-z0-9]/gi, (unit) => `_${unit.charCodeAt(0)}_`);
  return valueOf(blankNode(`${prefix}s${context.solution}_${spelling}`));
}

function makeDirected([lexical, tag, direction]: Value[]): Value | undefined {
  if (lexical.kind !== Kind.String || tag.kind !== Kind.String || direction.kind !== Kind.String)
    return undefined;
  return isLanguageTag(tag.text) && isDirection(direction.text)
    ? stringValue(lexical.text, tag.text, direction.text)
    : undefined;
}

export const termFunctions: FunctionTable = {
  isiri: unary((value) => booleanValue(value.kind === Kind.Iri)),
  isblank: unary((value) => booleanValue(value.kind === Kind.BlankNode)),
  isliteral: unary((value) => booleanValue(isLiteralValue(value))),
  isnumeric: unary((value) => booleanValue(isNumeric(value))),
  str: unary((value) => {
    const text = lexicalForm(value);
    return text === undefined ? undefined : stringValue(text);
  }),
  lang: unary((value) => {
    if (!isLiteralValue(value)) return undefined;
    return stringValue(isString(value) ? value.language : '');
  }),
  langdir: unary((value) => {
    if (!isLiteralValue(value)) return undefined;
    return stringValue((isString(value) && value.direction) || '');
  }),
  haslang: unary((value) => booleanValue(isString(value) && value.language !== '')),
  haslangdir: unary((value) => booleanValue(value.kind === Kind.DirLangString)),
  datatype: unary((value) => {
    const datatype = datatypeOf(value);
    return datatype === undefined ? undefined : iriValueOf(datatype);
  }),
  iri: { arity: [1, 2], apply: makeIri },
  bnode: { arity: [0, 1], volatile: true, apply: makeBlankNode },
  strdt: binary((lexical, datatype) => {
    if (lexical.kind !== Kind.String || datatype.kind !== Kind.Iri) return undefined;
    if (needsLanguage(datatype.iri)) return undefined;
    return valueOf(literal(lexical.text, datatype.iri));
  }),
  strlang: binary((lexical, tag) => {
    if (lexical.kind !== Kind.String || tag.kind !== Kind.String) return undefined;
    return isLanguageTag(tag.text) ? stringValue(lexical.text, tag.text) : undefined;
  }),
  strlangdir: { arity: [3, 3], apply: makeDirected },
  uuid: { arity: [0, 0], volatile: true, apply: () => iriValueOf(`urn:uuid:${randomUUID()}`) },
  struuid: { arity: [0, 0], volatile: true, apply: () => stringValue(randomUUID()) },
};
