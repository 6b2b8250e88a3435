/**
 * An oracle: section 18 of SPARQL 1.2 Query taken literally, sharing no code with src/.
 *
 * `evaluate(tree, quads, { union })` answers a sparqljs tree (SELECT, ASK or CONSTRUCT) over an
 * array of `{ subject, predicate, object, graph }`. Terms are canonical N-Triples strings, and the
 * default graph is undefined. With `union`, the default graph is that of all quads. It returns
 *
 *   { form: 'ask', value }
 *   { form: 'select', rows, runs, computed }  a row is { name: term }, without unbound variables
 *   { form: 'construct', rows }               a row is { subject, predicate, object }
 *
 * `runs` are the lengths of the stretches of rows whose inner order is free, and `computed` names
 * the columns whose numbers may be spelled otherwise. compare.js knows both.
 *
 * It throws `Undecided` rather than choose among several right answers.
 */
import { evaluateExpression, isComputedNumber, keyOf } from './expressions.js';
import { matchGroup } from './patterns.js';
import { evaluateRuns } from './select.js';
import { fromTree, makeTriple, nodesOf, Undecided } from './terms.js';

export { Undecided };

const MAX_GROUPS_MATCHED = 3000;

function graphOf(quads, accepts) {
  const triples = quads
    .filter(({ graph }) => accepts(graph))
    .map(({ subject, predicate, object }) => [subject, predicate, object]);
  return [...new Map(triples.map((triple) => [triple.join(' '), triple])).values()];
}

function datasetOf({ from }, quads, union) {
  const names = from ? from.named.map(fromTree) : quads.flatMap(({ graph }) => graph ?? []);
  const isDefault = (graph) =>
    from ? from.default.map(fromTree).includes(graph) : union || graph === undefined;
  return {
    graph: graphOf(quads, isDefault),
    named: new Map([...new Set(names)].map((name) => [name, graphOf(quads, (g) => g === name)])),
  };
}

function instantiate(template, solutions) {
  const triples = solutions.flatMap((solution, index) => {
    const term = (node) => {
      if (node.termType === 'BlankNode') return `_:${node.value}.${index}`;
      if (node.termType === 'Quad') return makeTriple(...nodesOf(node).map(term));
      return node.termType === 'Variable' ? solution[node.value] : fromTree(node);
    };
    return template
      .map((t) => ({
        subject: term(t.subject),
        predicate: term(t.predicate),
        object: term(t.object),
      }))
      .filter((t) => makeTriple(t.subject, t.predicate, t.object));
  });
  return [...new Map(triples.map((triple) => [keyOf(triple), triple])).values()];
}

export function evaluate(tree, quads, { union = false } = {}) {
  let budget = MAX_GROUPS_MATCHED;
  const spend = () => {
    if (budget-- === 0) throw new Undecided('too much work');
  };
  const context = { ...datasetOf(tree, quads, union), substituted: {}, match: matchGroup, spend };
  const runs = evaluateRuns(tree, context, evaluateExpression);
  const rows = runs.flat();
  if (tree.queryType === 'ASK') return { form: 'ask', value: rows.length > 0 };
  if (tree.queryType === 'CONSTRUCT') {
    return { form: 'construct', rows: instantiate(tree.template, rows) };
  }
  const computed = tree.variables
    .filter(({ expression }) => expression && isComputedNumber(expression))
    .map(({ variable }) => variable.value);
  return { form: 'select', rows, runs: runs.map((run) => run.length), computed };
}
