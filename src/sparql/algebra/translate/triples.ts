/**
 * Spells out the parser's nested triples: `[ … ]`, `( … )`, lists of predicates and objects, reified
 * triples and annotations.
 */
import type * as Tree from '@traqula/rules-sparql-1-1';
import type * as Tree12 from '@traqula/rules-sparql-1-2';
import { blankNode, DEEPEST_TRIPLE_TERM, tripleTerm } from '../../../rdf/term.js';
import { rdf } from '../../../rdf/vocabulary.js';
import { checkBudget } from '../../../runtime/budget.js';
import type { Operand, Triple } from '../algebra.js';
import { reject } from '../parse/parser.js';
import type { Prologue } from '../prologue.js';

type Visit = (
  subject: Tree12.Term,
  predicate: Tree12.TripleNesting['predicate'],
  object: Tree12.Term,
) => void;

/** The parser leaves a blank node that it makes up without a place for errors to name. */
function placed(node: Tree12.Term, { loc }: Pick<Tree12.Term, 'loc'>): Tree12.Term {
  return node.subType === 'blankNode' ? Object.assign(node, { loc }) : node;
}

const termOf = (node: Tree12.GraphNode): Tree12.Term =>
  node.type === 'term' ? node : placed(node.identifier, node);

/** In the order of the text. */
export function forEachTriple(items: Tree12.BasicGraphPattern, visit: Visit): void {
  for (const item of items) {
    checkBudget();
    if (item.type !== 'triple') {
      visitInside(item, visit);
      continue;
    }
    visitInside(item.subject, visit);
    visit(termOf(item.subject), item.predicate, termOf(item.object));
    visitInside(item.object, visit);
    if (item.annotations?.length) visitAnnotations(item, item.annotations, visit);
  }
}

function visitInside(node: Tree12.GraphNode, visit: Visit): void {
  if (node.type === 'term') return;
  if (node.subType !== 'reifiedTriple') return forEachTriple(node.triples, visit);
  const [triple] = node.triples;
  visitInside(triple.subject, visit);
  visitReifier(termOf(node), triple, visit);
  visitInside(triple.object, visit);
}

/** A block that follows `~ r` is about `r`. Any other has a blank node of its own. */
function visitAnnotations(
  triple: Tree12.TripleNesting,
  annotations: Tree12.Annotation[],
  visit: Visit,
): void {
  let last: Tree12.Term | undefined;
  for (const annotation of annotations) {
    const reifier = 'val' in annotation ? annotation.val : annotation.identifier;
    if (reifier !== last) visitReifier(placed(reifier, annotation), triple, visit);
    last = reifier;
    if (!('val' in annotation)) forEachTriple(annotation.triples, visit);
  }
}

function visitReifier(reifier: Tree12.Term, triple: Tree12.TripleNesting, visit: Visit): void {
  const { loc } = reifier;
  visit(
    reifier,
    { type: 'term', subType: 'namedNode', value: rdf.reifies, loc },
    {
      type: 'term',
      subType: 'triple',
      subject: termOf(triple.subject),
      // The grammar allows no path in a triple that is reified.
      predicate: triple.predicate as Tree.TermIri | Tree.TermVariable,
      object: termOf(triple.object),
      loc,
    },
  );
}

/** The node itself, or the parts of a triple term at any depth. */
export function atomNodes(node: Tree12.Term): Tree.Term[] {
  if (node.subType !== 'triple') return [node];
  return [node.subject, node.predicate, node.object].flatMap(atomNodes);
}

const cannotBeSubject = ({ subType }: Tree12.Term) => subType === 'literal' || subType === 'triple';

/** For a triple of DATA, which must be RDF as it stands. */
export function checkSubjects(subject: Tree12.Term, object: Tree12.Term): void {
  if (cannotBeSubject(subject)) {
    const what = subject.subType === 'literal' ? 'a literal' : 'a triple term';
    reject(`${what} cannot be a subject`, subject);
  }
  if (object.subType === 'triple') checkSubjects(object.subject, object.object);
}

/**
 * `atom` translates all but triple terms. The grammar allows any subject in those, and one that RDF
 * does not allow gives undefined: nothing matches it, and nothing is made of it.
 */
export function translateTerm(
  node: Tree12.Term,
  atom: (node: Tree.Term) => Operand,
  depth = 1,
): Operand | undefined {
  if (node.subType !== 'triple') return atom(node);
  if (depth > DEEPEST_TRIPLE_TERM)
    reject(`triple terms may be nested at most ${DEEPEST_TRIPLE_TERM} levels deep`, node);
  const [subject, predicate, object] = [node.subject, node.predicate, node.object].map((part) =>
    translateTerm(part, atom, depth + 1),
  );
  if (!subject || !predicate || !object || cannotBeSubject(node.subject)) return undefined;
  return tripleTerm(subject, predicate, object);
}

/** Blank nodes stay terms. `check` sees each blank node and variable, and may reject it. */
export function translateTemplate(
  { triples }: Tree.PatternBgp,
  prologue: Prologue,
  check?: (node: Tree.TermBlank | Tree.TermVariable) => void,
): Triple[] {
  const atom = (node: Tree.Term): Operand => {
    if (node.subType === 'namedNode' || node.subType === 'literal') return prologue.term(node);
    check?.(node);
    return node.subType === 'variable' ? `?${node.value}` : blankNode(node.label);
  };
  const template: Triple[] = [];
  forEachTriple(triples, (from, verb, to) => {
    const subject = translateTerm(from, atom);
    // The grammar allows no path in a template.
    const predicate = atom(verb as Tree.Term);
    const object = translateTerm(to, atom);
    if (subject && object) template.push({ subject, predicate, object });
  });
  return template;
}
