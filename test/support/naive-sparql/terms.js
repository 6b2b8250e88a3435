/**
 * Terms of the naive evaluator: N-Triples strings, with `undefined` for unbound and for errors.
 * Numbers are JavaScript's, which is exact for the small binary fractions of the random data.
 */
export const XSD = 'http://www.w3.org/2001/XMLSchema#';

/** Thrown where the specification allows more than one answer, or the work grows too large. */
export class Undecided extends Error {}

export const typed = (lexical, type) => `"${lexical}"^^<${XSD}${type}>`;
export const boolean = (value) => (value === undefined ? undefined : typed(value, 'boolean'));

export const isTriple = (term) => term.startsWith('<<');
export const isIri = (term) => term[0] === '<' && !isTriple(term);
export const isBlank = (term) => term[0] === '_';
export const isLiteral = (term) => term[0] === '"';

export const tripleOf = (...parts) => `<<( ${parts.join(' ')} )>>`;
export const tripleParts = (term) => /^<<\( (\S+) (\S+) (.*) \)>>$/s.exec(term).slice(1);

/** Undefined unless RDF allows it. */
export function makeTriple(subject, predicate, object) {
  if (!subject || !predicate || !object) return undefined;
  return (isIri(subject) || isBlank(subject)) && isIri(predicate)
    ? tripleOf(subject, predicate, object)
    : undefined;
}

/** Of a tree's triple, or triple term. */
export const nodesOf = ({ subject, predicate, object }) => [subject, predicate, object];

export function fromTree(node) {
  const { termType, value, language, direction, datatype } = node;
  if (termType === 'Quad') return tripleOf(...nodesOf(node).map(fromTree));
  if (termType === 'NamedNode') return `<${value}>`;
  if (termType === 'BlankNode') return `_:${value}`;
  const quoted = JSON.stringify(value);
  if (language) return `${quoted}@${language.toLowerCase()}${direction ? `--${direction}` : ''}`;
  return datatype.value === `${XSD}string` ? quoted : `${quoted}^^<${datatype.value}>`;
}

export function partsOf(literal) {
  const [, quoted, language = '', direction = '', datatype] =
    /^(".*")(?:@(.+?)(?:--(ltr|rtl))?|\^\^<(.+)>)?$/s.exec(literal);
  const implied = language
    ? `http://www.w3.org/1999/02/22-rdf-syntax-ns#${direction ? 'dirLangString' : 'langString'}`
    : `${XSD}string`;
  return { lexical: JSON.parse(quoted), language, direction, datatype: datatype ?? implied };
}

/** In the order of promotion. */
export const NUMERIC_TYPES = ['integer', 'decimal', 'float', 'double'];

const FLOATING = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const LEXICAL_SPACES = {
  integer: /^[+-]?\d+$/,
  decimal: /^[+-]?(\d+\.?\d*|\.\d+)$/,
  float: FLOATING,
  double: FLOATING,
  boolean: /^(true|false|1|0)$/,
};

/** `kind` is iri, blank, triple, string, language, number, boolean, ill-typed or unknown. */
export function valueOf(term) {
  if (isTriple(term)) return { kind: 'triple' };
  if (!isLiteral(term)) return { kind: isIri(term) ? 'iri' : 'blank', value: term.slice(1, -1) };
  const { lexical, language, datatype } = partsOf(term);
  const type = datatype.replace(XSD, '');
  if (language) return { kind: 'language', value: lexical };
  if (type === 'string') return { kind: 'string', value: lexical };
  if (!LEXICAL_SPACES[type]) return { kind: 'unknown' };
  if (!LEXICAL_SPACES[type].test(lexical)) return { kind: 'ill-typed' };
  if (type === 'boolean') return { kind: 'boolean', value: lexical === 'true' || lexical === '1' };
  return { kind: 'number', value: Number(lexical), type };
}

/** Section 17.2.2. */
export function effectiveBoolean(term) {
  if (term === undefined) return undefined;
  const { kind, value } = valueOf(term);
  if (kind === 'ill-typed') return false;
  return ['string', 'language', 'number', 'boolean'].includes(kind) ? Boolean(value) : undefined;
}

const sign = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** -1, 0 or 1 where section 17.3 defines `<`. */
export function compare(left, right) {
  const [a, b] = [valueOf(left), valueOf(right)];
  const isDefined = a.kind === b.kind && ['number', 'string', 'boolean'].includes(a.kind);
  return isDefined ? sign(a.value, b.value) : undefined;
}

/** With the extension that the W3C's open-world tests describe: values known to differ are unequal. */
export function equal(left, right) {
  const order = compare(left, right);
  if (order !== undefined) return order === 0;
  if (left === right) return true;
  if (isTriple(left) && isTriple(right)) {
    const others = tripleParts(right);
    const truths = tripleParts(left).map((part, i) => equal(part, others[i]));
    return truths.includes(undefined) ? undefined : !truths.includes(false);
  }
  const kinds = [valueOf(left).kind, valueOf(right).kind];
  if (kinds.some((kind) => ['iri', 'blank', 'triple', 'language'].includes(kind))) return false;
  return kinds.some((kind) => ['ill-typed', 'unknown'].includes(kind)) ? undefined : false;
}

/** Section 15.1: -1, 0 or 1, or undefined where it leaves the order open. */
export function compareForOrder(left, right) {
  if (left === right) return 0;
  const rank = (term) =>
    term === undefined ? 0 : isBlank(term) ? 1 : isIri(term) ? 2 : isLiteral(term) ? 3 : 4;
  if (rank(left) !== rank(right)) return sign(rank(left), rank(right));
  if (isTriple(left)) {
    const others = tripleParts(right);
    const at = tripleParts(left).findIndex((part, i) => part !== others[i]);
    return compareForOrder(tripleParts(left)[at], others[at]);
  }
  return isIri(left) ? sign(valueOf(left).value, valueOf(right).value) : compare(left, right);
}

/** `operate` maps two numbers to one. The result has at least the type `least`. */
export function arithmetic(left, right, operate, least = 'integer') {
  if (left === undefined || right === undefined) return undefined;
  const [a, b] = [valueOf(left), valueOf(right)];
  if (a.kind !== 'number' || b.kind !== 'number') return undefined;
  const type = NUMERIC_TYPES.findLast((name) => [a.type, b.type, least].includes(name));
  return typed(operate(a.value, b.value), type);
}
