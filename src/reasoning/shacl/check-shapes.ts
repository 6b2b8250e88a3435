/** Refuses shapes that are ill-formed or beyond SHACL Core, since all data would pass them. */
import { closest } from 'fastest-levenshtein';
import {
  iri,
  isBlankNode,
  isIri,
  isLiteral,
  isNode,
  literalParts,
  type Term,
} from '../../rdf/term.js';
import { OWL, rdf, xsd } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { readRegex } from '../../sparql/functions/regex/compile.js';
import { sh, SH, type Shapes, type Triple } from './shapes.js';

const words = (text: string) => text.split(/\s+/);
const isOfType = (term: Term, datatype: string, form: RegExp) =>
  isLiteral(term) &&
  literalParts(term).datatype === datatype &&
  form.test(literalParts(term).lexical);
const NODE_KINDS = words('IRI BlankNode Literal BlankNodeOrIRI BlankNodeOrLiteral IRIOrLiteral');

type Test = (value: Term, shapes: Shapes) => boolean;

/** What values must be, and the properties whose values must be so. */
const VALUES: [what: string, test: Test, properties: string][] = [
  [
    'an integer',
    (value) => isLiteral(value) && /^\+?\d+$/.test(literalParts(value).lexical),
    'minCount maxCount minLength maxLength qualifiedMinCount qualifiedMaxCount',
  ],
  [
    'true or false',
    (value) => isOfType(value, xsd.boolean, /^(true|false|1|0)$/),
    'closed uniqueLang deactivated qualifiedValueShapesDisjoint',
  ],
  [
    'an IRI',
    isIri,
    'class datatype equals disjoint lessThan lessThanOrEquals severity targetSubjectsOf targetObjectsOf',
  ],
  [
    'a literal',
    isLiteral,
    'minInclusive minExclusive maxInclusive maxExclusive pattern flags message',
  ],
  ['a node', isNode, 'not node property qualifiedValueShape targetClass'],
  [
    'a list',
    (value, shapes) => !!shapes.list(value),
    'and or xone in languageIn ignoredProperties',
  ],
  ['a path', (value, shapes) => !!shapes.pathText(value), 'path'],
  [`one of ${NODE_KINDS.join(', ')}`, (value) => NODE_KINDS.map(sh).includes(value), 'nodeKind'],
  [
    'anything',
    () => true,
    `hasValue targetNode inversePath alternativePath zeroOrMorePath oneOrMorePath zeroOrOnePath
     name description order group defaultValue declare prefix namespace suggestedShapesGraph shapesGraph
     conforms result focusNode value resultPath resultMessage resultSeverity sourceShape
     sourceConstraintComponent detail shapesGraphWellFormed`,
  ],
];
const CORE = new Map(
  VALUES.flatMap(([what, test, names]) => words(names).map((name) => [name, { what, test }])),
);
const BEYOND_CORE = words('sparql target rule js expression values entailment parameter validator');
const AT_MOST_ONCE = words('path severity deactivated in pattern flags closed qualifiedValueShape');
const HOLD_A_SHAPE = words('not node property qualifiedValueShape');
const NEED_A_PATH = words('minCount maxCount lessThan lessThanOrEquals uniqueLang');

export function checkShapes(shapes: Shapes): Warning[] {
  const warnings: Warning[] = [];
  const used = shapes.triples.filter(([, predicate]) => predicate.startsWith(`<${SH}`));
  // What belongs to an extension would otherwise be reported as a slip.
  for (const [shape, predicate] of used) {
    if (BEYOND_CORE.includes(nameOf(predicate)))
      refuse(shapes, shape, `sh:${nameOf(predicate)} is not part of SHACL Core`, 'unsupported');
  }
  for (const [shape, predicate, value] of used) {
    // On a node that is no shape, an unknown property has no meaning to lose.
    const isShape = () =>
      used.some(
        ([s, p, o]) =>
          (s === shape && p !== predicate) || (o === shape && HOLD_A_SHAPE.includes(nameOf(p))),
      );
    if (!CORE.has(nameOf(predicate)) && isIri(shape) && !isShape()) {
      const message = 'A property in the namespace of SHACL is not known, and was ignored.';
      warnings.push({ code: 'unknown-shacl-property', message, count: 1, example: predicate });
      continue;
    }
    const problem = problemOf(shapes, shape, nameOf(predicate), value);
    if (!problem) continue;
    if (!isStray(shapes, shape)) refuse(shapes, shape, problem);
    const message = 'An ill-formed shape was ignored, since it has no name, target or use.';
    warnings.push({ code: 'stray-shape', message, count: 1, example: problem });
  }
  for (const [, predicate, object] of shapes.triples) {
    if (predicate !== iri(`${OWL}imports`)) continue;
    const message = 'What the shapes import is not fetched. Give those files as shapes too.';
    warnings.push({ code: 'imports-not-followed', message, count: 1, example: object });
  }
  return warnings;
}

const nameOf = (predicate: Term) => predicate.slice(SH.length + 1, -1);

/** No node is ever checked against such a shape. One with a type may be a class, and target its instances. */
function isStray(shapes: Shapes, shape: Term): boolean {
  const mayTarget = ([, predicate]: Triple) =>
    predicate.startsWith(`<${SH}target`) || predicate === iri(rdf.type);
  return (
    isBlankNode(shape) &&
    !shapes.about(shape).some(mayTarget) &&
    !shapes.triples.some(([, , object]) => object === shape)
  );
}

function problemOf(shapes: Shapes, shape: Term, name: string, value: Term): string | undefined {
  const rule = CORE.get(name);
  if (!rule) return `sh:${name} is not known. Did you mean sh:${closest(name, [...CORE.keys()])}?`;
  if (!rule.test(value, shapes))
    return `sh:${name} must be ${rule.what}${isBlankNode(value) ? '' : `, not ${value}`}`;
  const hasPath = (node: Term) => shapes.values(node, sh('path')).length > 0;
  if (AT_MOST_ONCE.includes(name) && shapes.values(shape, sh(name)).length > 1)
    return `it has more than one sh:${name}`;
  if (NEED_A_PATH.includes(name) && !hasPath(shape)) return `sh:${name} needs a sh:path beside it`;
  if (name === 'property' && !hasPath(value)) return 'one of its sh:property shapes has no sh:path';
  if (name === 'property' && leadsBack(shapes, shape))
    return 'its sh:property shapes lead back to it. Use sh:node for a shape that repeats';
  if (name !== 'pattern') return undefined;
  const [flags = '""'] = shapes.values(shape, sh('flags'));
  const regex = readRegex(literalParts(value).lexical, literalParts(flags).lexical);
  return typeof regex === 'string' ? `sh:pattern ${value} is invalid: ${regex}` : undefined;
}

function leadsBack(shapes: Shapes, shape: Term): boolean {
  const reached = new Set(shapes.values(shape, sh('property')));
  for (const one of reached)
    for (const next of shapes.values(one, sh('property'))) reached.add(next);
  return reached.has(shape);
}

function refuse(
  shapes: Shapes,
  shape: Term,
  problem: string,
  code: 'invalid' | 'unsupported' = 'invalid',
): never {
  const sentence = problem.endsWith('?') ? problem : `${problem}.`;
  throw new QuadcubeError(code, `In ${placeOf(shapes, shape)}, ${sentence}`);
}

/** A blank node has no name that its author would know, so it goes by its path, its holder or its target. */
function placeOf(shapes: Shapes, shape: Term): string {
  const [path] = shapes.values(shape, sh('path')).filter(isIri);
  const holders = new Set([shape]);
  for (const node of holders) {
    if (isIri(node)) return `the shape ${node}${node !== shape && path ? `, at ${path}` : ''}`;
    for (const [subject, , object] of shapes.triples) if (object === node) holders.add(subject);
  }
  const target = shapes.triples.find(([s, p]) => holders.has(s) && p.startsWith(`<${SH}target`));
  if (target)
    return `the shape with sh:${nameOf(target[1])} ${target[2]}${path ? `, at ${path}` : ''}`;
  return path ? `the shape for ${path}` : 'a shape without a name';
}
