/**
 * Sections 18.2.2 and 18.5, bottom-up over arrays of solutions. A solution maps the names of its
 * bound variables to terms. The context holds the active `graph`, the `named` graphs, and the
 * variables that an enclosing EXISTS has `substituted`, which are constants and in no solution.
 */
import { evaluateForBinding, holds } from './expressions.js';
import { matchPath } from './paths.js';
import { evaluateSubquery } from './select.js';
import { fromTree, isTriple, nodesOf, tripleOf, tripleParts, Undecided } from './terms.js';

const MAX_SOLUTIONS = 1000;

const compatible = (a, b) => Object.keys(a).every((name) => (b[name] ?? a[name]) === a[name]);
const overlap = (a, b) => Object.keys(a).some((name) => name in b);

export function join(left, right) {
  return left.reduce((joined, a) => {
    for (const b of right) if (compatible(a, b)) joined.push({ ...a, ...b });
    if (joined.length > MAX_SOLUTIONS) throw new Undecided('too many solutions');
    return joined;
  }, []);
}

export function extend(solution, { value: name }, term, context) {
  if (name in context.substituted) throw new Undecided('EXISTS assigns to a substituted variable');
  return term === undefined ? solution : { ...solution, [name]: term };
}

const nameOf = (node) => (node.termType === 'BlankNode' ? `_:${node.value}` : node.value);

function constantOf(node, context) {
  if (node.termType === 'Variable') return context.substituted[node.value];
  if (node.termType === 'Quad') {
    const parts = nodesOf(node).map((part) => constantOf(part, context));
    return parts.includes(undefined) ? undefined : tripleOf(...parts);
  }
  return node.termType === 'BlankNode' ? undefined : fromTree(node);
}

/** The solution, if there is one, under which the nodes are the terms. */
function unify(nodes, terms, context) {
  const solution = {};
  const agrees = (node, term) => {
    if (node.termType === 'Quad')
      return isTriple(term) && nodesOf(node).every((part, i) => agrees(part, tripleParts(term)[i]));
    return (constantOf(node, context) ?? (solution[nameOf(node)] ??= term)) === term;
  };
  return nodes.every((node, i) => agrees(node, terms[i])) ? [solution] : [];
}

function matchTriple({ subject, predicate, object }, context) {
  if (predicate.termType) {
    return context.graph.flatMap((triple) => unify([subject, predicate, object], triple, context));
  }
  const ends = [subject, object].map((node) => constantOf(node, context));
  const isSubstituted = (node, i) =>
    node.termType === 'Quad' && ends[i] && ends[i] !== constantOf(node, { substituted: {} });
  if ([subject, object].some(isSubstituted))
    throw new Undecided('EXISTS makes a constant of the end of a path');
  return matchPath(predicate, context.graph, ...ends).flatMap((pair) =>
    unify([subject, object], pair, context),
  );
}

function matchTriples(triples, context) {
  return triples
    .reduce((solutions, triple) => join(solutions, matchTriple(triple, context)), [{}])
    .map((all) => Object.fromEntries(Object.entries(all).filter(([name]) => !/^_:/.test(name))));
}

export function matchValues(rows, context) {
  return rows.flatMap((row) => {
    const cells = Object.entries(row).filter(([, term]) => term);
    const variables = cells.map(([name]) => ({ termType: 'Variable', value: name.slice(1) }));
    const terms = cells.map(([, term]) => fromTree(term));
    return unify(variables, terms, context);
  });
}

function matchGraph({ name, patterns }, context) {
  return [...context.named].flatMap(([iri, graph]) => {
    const naming = unify([name], [iri], context);
    return naming.length === 0 ? [] : join(matchGroup(patterns, { ...context, graph }), naming);
  });
}

function matchOperand(node, context) {
  switch (node.type) {
    case 'bgp':
      return matchTriples(node.triples, context);
    case 'group':
      return matchGroup(node.patterns, context);
    case 'union':
      return node.patterns.flatMap((branch) => matchGroup([branch], context));
    case 'graph':
      return matchGraph(node, context);
    case 'values':
      return matchValues(node.values, context);
    case 'query':
      return evaluateSubquery(node, context);
    default:
      throw new Error(`The naive evaluator knows no ${node.type} pattern`);
  }
}

const isFilter = (node) => node.type === 'filter';
const withoutFilters = (elements) => elements.filter((node) => !isFilter(node));

function applyFilters(elements, solutions, context) {
  const filters = elements.filter(isFilter);
  return solutions.filter((s) => filters.every(({ expression }) => holds(expression, s, context)));
}

function applyElement(left, node, context) {
  switch (node.type) {
    case 'optional': {
      const right = matchGroup(withoutFilters(node.patterns), context);
      return left.flatMap((solution) => {
        const extended = applyFilters(node.patterns, join([solution], right), context);
        return extended.length > 0 ? extended : [solution];
      });
    }
    case 'minus': {
      const right = matchGroup(node.patterns, context);
      return left.filter((a) => !right.some((b) => compatible(a, b) && overlap(a, b)));
    }
    case 'bind':
      return left.map((solution) => {
        const term = evaluateForBinding(node.expression, solution, context);
        return extend(solution, node.variable, term, context);
      });
    default:
      return join(left, matchOperand(node, context));
  }
}

export function matchGroup(elements, context) {
  context.spend();
  let solutions = [{}];
  for (const node of withoutFilters(elements)) {
    solutions = applyElement(solutions, node, context);
    if (solutions.length > MAX_SOLUTIONS) throw new Undecided('too many solutions');
  }
  return applyFilters(elements, solutions, context);
}
