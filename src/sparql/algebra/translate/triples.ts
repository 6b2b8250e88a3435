/** Spells out the parser's nested triples: `[ … ]`, `( … )` and lists of predicates and objects. */
import type * as Tree from '@traqula/rules-sparql-1-1';
import { blankNode } from '../../../rdf/term.js';
import { checkBudget } from '../../../runtime/budget.js';
import type { Operand, Triple } from '../algebra.js';
import type { Prologue } from '../prologue.js';

type Visit = (
  subject: Tree.Term,
  predicate: Tree.TripleNesting['predicate'],
  object: Tree.Term,
) => void;

/** The parser leaves the blank node of a collection without a place for errors to name. */
function termOf(node: Tree.GraphNode): Tree.Term {
  return node.type === 'term' ? node : Object.assign(node.identifier, { loc: node.loc });
}

/** In the order of the text. */
export function forEachTriple(items: Tree.BasicGraphPattern, visit: Visit): void {
  for (const item of items) {
    checkBudget();
    const head = item.type === 'triple' ? item.subject : item;
    const subject = termOf(head);
    if (head.type !== 'term') forEachTriple(head.triples, visit);
    if (item.type !== 'triple') continue;
    visit(subject, item.predicate, termOf(item.object));
    if (item.object.type !== 'term') forEachTriple(item.object.triples, visit);
  }
}

/** Blank nodes stay terms. `check` sees each blank node and variable, and may reject it. */
export function translateTemplate(
  { triples }: Tree.PatternBgp,
  prologue: Prologue,
  check?: (node: Tree.TermBlank | Tree.TermVariable) => void,
): Triple[] {
  const operand = (node: Tree.Term): Operand => {
    if (node.subType === 'namedNode' || node.subType === 'literal') return prologue.term(node);
    check?.(node);
    return node.subType === 'variable' ? `?${node.value}` : blankNode(node.label);
  };
  const template: Triple[] = [];
  forEachTriple(triples, (subject, predicate, object) => {
    template.push({
      subject: operand(subject),
      // The grammar allows no path in a template.
      predicate: operand(predicate as Tree.Term),
      object: operand(object),
    });
  });
  return template;
}
