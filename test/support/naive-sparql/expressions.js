/** Section 17 and the set functions of 18.5.1, as far as the random queries use them. */
import {
  arithmetic,
  boolean,
  compare,
  compareForOrder,
  effectiveBoolean,
  equal,
  fromTree,
  isBlank,
  isIri,
  isLiteral,
  isTriple,
  makeTriple,
  nodesOf,
  partsOf,
  tripleParts,
  typed,
  Undecided,
  valueOf,
} from './terms.js';

const not = (value) => (value === undefined ? undefined : !value);
const add = (a, b) => arithmetic(a, b, (x, y) => x + y);

const ordering = (holds) => (a, b) => {
  const order = compare(a, b);
  return order === undefined ? undefined : boolean(holds(order));
};

/** `decisive` is true for `||` and false for `&&`. */
function connective(values, decisive) {
  if (values.includes(decisive)) return decisive;
  return values.includes(undefined) ? undefined : !decisive;
}

function text(term) {
  if (isBlank(term) || isTriple(term)) return undefined;
  return isIri(term) ? term.slice(1, -1) : partsOf(term).lexical;
}

/** An error in any argument is an error of the call. */
const STRICT = {
  '=': (a, b) => boolean(equal(a, b)),
  '!=': (a, b) => boolean(not(equal(a, b))),
  '<': ordering((order) => order < 0),
  '>': ordering((order) => order > 0),
  '<=': ordering((order) => order <= 0),
  '>=': ordering((order) => order >= 0),
  '+': add,
  '-': (a, b) => arithmetic(a, b, (x, y) => x - y),
  '!': (a) => boolean(not(effectiveBoolean(a))),
  sameterm: (a, b) => boolean(a === b),
  isiri: (a) => boolean(isIri(a)),
  isblank: (a) => boolean(isBlank(a)),
  isliteral: (a) => boolean(isLiteral(a)),
  isnumeric: (a) => boolean(valueOf(a).kind === 'number'),
  str: (a) => JSON.stringify(text(a)),
  lang: (a) => (isLiteral(a) ? `"${partsOf(a).language}"` : undefined),
  datatype: (a) => (isLiteral(a) ? `<${partsOf(a).datatype}>` : undefined),
  langdir: (a) => (isLiteral(a) ? `"${partsOf(a).direction}"` : undefined),
  haslang: (a) => boolean(isLiteral(a) && partsOf(a).language !== ''),
  haslangdir: (a) => boolean(isLiteral(a) && partsOf(a).direction !== ''),
  istriple: (a) => boolean(isTriple(a)),
  triple: makeTriple,
  subject: (a) => (isTriple(a) ? tripleParts(a)[0] : undefined),
  predicate: (a) => (isTriple(a) ? tripleParts(a)[1] : undefined),
  object: (a) => (isTriple(a) ? tripleParts(a)[2] : undefined),
  strstarts(a, b) {
    const [whole, start] = [valueOf(a), valueOf(b)];
    const applies = ['string', 'language'].includes(whole.kind) && start.kind === 'string';
    return applies ? boolean(whole.value.startsWith(start.value)) : undefined;
  },
  strlen(a) {
    const { kind, value } = valueOf(a);
    return ['string', 'language'].includes(kind) ? typed([...value].length, 'integer') : undefined;
  },
};

function isMember(needle, ...members) {
  const matches = members.map((member) => needle && member && equal(needle, member));
  return connective(matches, true);
}

const LENIENT = {
  '||': (...terms) => boolean(connective(terms.map(effectiveBoolean), true)),
  '&&': (...terms) => boolean(connective(terms.map(effectiveBoolean), false)),
  in: (...terms) => boolean(isMember(...terms)),
  notin: (...terms) => boolean(not(isMember(...terms))),
  bound: (term) => boolean(term !== undefined),
  coalesce: (...terms) => terms.find((term) => term !== undefined),
  if: (test, yes, no) => ({ true: yes, false: no })[effectiveBoolean(test)],
};

function extreme(terms, direction) {
  const beats = (a, b) => a === b || compareForOrder(a, b) === direction;
  const winner = terms.find((a) => terms.every((b) => beats(a, b)));
  if (terms.length > 0 && !winner) throw new Undecided('MIN or MAX has no single winner');
  return winner;
}

const sum = (terms) => terms.reduce(add, typed(0, 'integer'));
const withoutErrors = (terms) => terms.filter((term) => term !== undefined);

const SET_FUNCTIONS = {
  count: (terms) => typed(withoutErrors(terms).length, 'integer'),
  min: (terms) => extreme(withoutErrors(terms), -1),
  max: (terms) => extreme(withoutErrors(terms), 1),
  sum,
  avg: (terms) =>
    terms.length === 0
      ? typed(0, 'integer')
      : arithmetic(sum(terms), typed(terms.length, 'integer'), (x, y) => x / y, 'decimal'),
  sample(terms) {
    if (new Set(withoutErrors(terms)).size > 1) throw new Undecided('SAMPLE has a choice');
    return withoutErrors(terms)[0];
  },
  /** In no particular order: only its length is comparable. */
  group_concat(terms, separator = ' ') {
    const texts = terms.map((term) => term && text(term));
    return texts.includes(undefined) ? undefined : JSON.stringify(texts.join(separator));
  },
};

export const keyOf = (solution) => JSON.stringify(Object.entries(solution).sort());

function aggregate({ aggregation, expression, distinct, separator }, context) {
  const terms = context.members.map((member) =>
    expression.termType === 'Wildcard'
      ? keyOf(member)
      : evaluateExpression(expression, member, context),
  );
  return SET_FUNCTIONS[aggregation](distinct ? [...new Set(terms)] : terms, separator);
}

/**
 * Gives a term, or undefined for an error. The context holds the `substituted` variables, a way to
 * `match` the pattern of an EXISTS and, for aggregates, the `members` of the solution's group.
 */
export function evaluateExpression(node, solution, context) {
  if (node.termType === 'Variable') return context.substituted[node.value] ?? solution[node.value];
  if (node.termType === 'Quad')
    return makeTriple(...nodesOf(node).map((part) => evaluateExpression(part, solution, context)));
  if (node.termType) return fromTree(node);
  if (node.type === 'aggregate') return aggregate(node, context);

  const operator = node.operator.toLowerCase();
  if (operator === 'exists' || operator === 'notexists') {
    const substituted = { ...context.substituted, ...solution };
    const found = context.match(node.args, { ...context, substituted }).length > 0;
    return boolean(found === (operator === 'exists'));
  }
  const terms = node.args.flat().map((argument) => evaluateExpression(argument, solution, context));
  if (LENIENT[operator]) return LENIENT[operator](...terms);
  return terms.includes(undefined) ? undefined : STRICT[operator](...terms);
}

export function holds(node, solution, context) {
  return effectiveBoolean(evaluateExpression(node, solution, context)) === true;
}

/** The value to bind. Only an integer has a spelling that all engines agree on when they compute it. */
export function evaluateForBinding(node, solution, context) {
  const term = evaluateExpression(node, solution, context);
  if (term && isComputedNumber(node) && valueOf(term).type !== 'integer') {
    throw new Undecided('the spelling of a computed number could matter');
  }
  return term;
}

export function isComputedNumber({ operator, aggregation }) {
  return ['+', '-', 'sum', 'avg'].includes(operator ?? aggregation);
}
