/** Findings as the triples of https://www.w3.org/TR/shacl/#validation-report */
import { iri, isBlankNode, literal, type Term } from '../../rdf/term.js';
import { rdf, xsd } from '../../rdf/vocabulary.js';
import { sh, type Shapes, type Triple } from './shapes.js';
import type { Finding } from './validator.js';

const TYPE = iri(rdf.type);

/** `label` starts the labels of its blank nodes. */
export function* reportTriples(
  report: Term,
  label: string,
  findings: Finding[],
  shapes: Shapes,
): Generator<Triple> {
  yield [report, TYPE, sh('ValidationReport')];
  yield [report, sh('conforms'), literal(String(findings.length === 0), xsd.boolean)];
  for (let i = 0; i < findings.length; i++) yield [report, sh('result'), `_:${label}${i}`];
  for (const [
    i,
    { focusNode, path, value, severity, shape, component, messages },
  ] of findings.entries()) {
    const result = `_:${label}${i}`;
    const { copy, triples } = copyOf(path, `${result}-`, shapes);
    yield [result, TYPE, sh('ValidationResult')];
    yield [result, sh('focusNode'), focusNode];
    if (copy) yield [result, sh('resultPath'), copy];
    if (value) yield [result, sh('value'), value];
    yield [result, sh('resultSeverity'), severity];
    yield [result, sh('sourceShape'), shape];
    yield [result, sh('sourceConstraintComponent'), component];
    for (const message of messages) yield [result, sh('resultMessage'), message];
    yield* triples;
  }
}

/** Each result has a path of its own. Shapes were checked, so none holds a circle. */
function copyOf(path: Term | undefined, prefix: string, shapes: Shapes) {
  const triples: Triple[] = [];
  let count = 0;
  const visit = (node: Term): Term => {
    if (!isBlankNode(node)) return node;
    const copy = `${prefix}${count++}`;
    const own = shapes.list(node) ? /#(first|rest)>$/ : /shacl#\w+Path>$/;
    for (const [, predicate, object] of shapes.about(node))
      if (own.test(predicate)) triples.push([copy, predicate, visit(object)]);
    return copy;
  };
  return { copy: path && visit(path), triples };
}
