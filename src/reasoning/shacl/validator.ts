/** SHACL Core, by rdf-validate-shacl over our store: https://www.w3.org/TR/shacl/#validation */
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import type Library from 'rdf-validate-shacl';
import type { ShaclPropertyPath } from 'rdf-validate-shacl/src/property-path.js';
import { iri, type Term } from '../../rdf/term.js';
import { OWL, RDFS, rdf } from '../../rdf/vocabulary.js';
import { mergeWarnings, type Warning } from '../../rdf/warnings.js';
import { checkBudget } from '../../runtime/budget.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { checkShapes } from './check-shapes.js';
import { ownConstraints } from './constraints.js';
import type { DataGraph } from './data-graph.js';
import { sh, type Shapes } from './shapes.js';
import { fromLibrary, knowingDirections, toLibrary } from './library-terms.js';

/** One result of a validation. */
export interface Finding {
  focusNode: Term;
  /** A predicate, or the blank node of a longer path in the shapes graph. */
  path?: Term;
  value?: Term;
  severity: Term;
  shape: Term;
  component: Term;
  messages: Term[];
}

const TARGETS = ['targetNode', 'targetClass', 'targetSubjectsOf', 'targetObjectsOf'].map(sh);
const CLASSES = [iri(`${RDFS}Class`), iri(`${OWL}Class`)];

let SHACLValidator: typeof Library;

/** Call this before making a `Validator`. Threads that never validate do without the library. */
export async function loadValidator(): Promise<void> {
  ({ default: SHACLValidator } = await import('rdf-validate-shacl'));
}

export class Validator {
  readonly warnings: Warning[];
  private readonly library: Library;
  private readonly targeting: Term[];
  private data!: DataGraph;
  /** By node and shape, whether the one has the other. */
  private readonly verdicts = new Map<string, boolean>();
  /** The keys of the verdicts that hold, in the order of their finding. */
  private readonly holding: string[] = [];

  /** Throws for shapes that it cannot check in full. */
  constructor(private readonly shapes: Shapes) {
    this.warnings = mergeWarnings(checkShapes(shapes));
    const quads = shapes.triples.map((triple) =>
      DataFactory.quad(...(triple.map(toLibrary) as [RDF.NamedNode, RDF.NamedNode, RDF.NamedNode])),
    );
    const library = (this.library = new SHACLValidator(quads as unknown as RDF.DatasetCore));
    library.nodeConformsToShape = (node, shape) => this.conforms(node, shape);
    // By default, it lets a node pass that it has checked fifty times.
    library.validationEngine.maxNodeChecks = 0;
    for (const [name, validator] of ownConstraints(
      shapes,
      () => this.data,
      library.nodeConformsToShape.bind(library),
    )) {
      const component = sh(`${name[0].toUpperCase()}${name.slice(1)}ConstraintComponent`);
      library.validators.set(toLibrary(component) as RDF.NamedNode, validator);
    }
    const datatype = toLibrary(sh('DatatypeConstraintComponent')) as RDF.NamedNode;
    library.validators.set(datatype, knowingDirections(library.validators.get(datatype)!));
    // It has bound the validators that it came with.
    library.shapesGraph = new (
      library.shapesGraph.constructor as new (of: Library) => Library['shapesGraph']
    )(library);
    for (const [subject, predicate] of shapes.triples) {
      if (predicate !== sh('path')) continue;
      const shape = library.shapesGraph.getShape(toLibrary(subject));
      shape.pathObject = withInnermostInverses(shape.pathObject!);
    }
    const subjects = new Set(shapes.triples.map(([subject]) => subject));
    this.targeting = [...subjects].filter(
      (shape) => this.isClass(shape) || shapes.about(shape).some(([, p]) => TARGETS.includes(p)),
    );
  }

  /** `checked` is how often a shape was given a node. */
  validate(data: DataGraph): { findings: Finding[]; checked: number } {
    const findings: Finding[] = [];
    const { library } = this;
    const engine = library.validationEngine;
    this.data = data;
    this.verdicts.clear();
    library.$data = library.factory.clownface({ dataset: data as unknown as RDF.DatasetCore });
    let checked = 0;
    for (const name of this.targeting) {
      const shape = library.shapesGraph.getShape(toLibrary(name));
      for (const node of new Set(this.targetsOf(name))) {
        checked++;
        this.holding.length = 0;
        if (
          !withinStack(node, () =>
            engine.validateNodeAgainstShape(toLibrary(node), shape, library.$data),
          )
        )
          continue;
        const { results } = engine.getReport();
        engine.initReport();
        engine.nestedResults = {};
        for (const {
          focusNode,
          path,
          value,
          severity,
          sourceShape,
          sourceConstraintComponent,
          message,
        } of results) {
          findings.push({
            focusNode: fromLibrary(focusNode),
            path: path ? fromLibrary(path) : undefined,
            value: value ? fromLibrary(value) : undefined,
            severity: fromLibrary(severity),
            shape: fromLibrary(sourceShape),
            component: fromLibrary(sourceConstraintComponent),
            messages: message.map(fromLibrary),
          });
        }
      }
    }
    return { findings, checked };
  }

  /** https://www.w3.org/TR/shacl/#targets. One may come twice. */
  private *targetsOf(shape: Term): Generator<Term> {
    const { data, shapes } = this;
    const [nodes, classes, subjectsOf, objectsOf] = TARGETS.map((target) =>
      shapes.values(shape, target),
    );
    yield* nodes;
    for (const type of this.isClass(shape) ? [shape, ...classes] : classes)
      yield* data.instancesOf(type);
    for (const predicate of subjectsOf)
      for (const [subject] of data.triples(undefined, predicate)) yield subject;
    for (const predicate of objectsOf)
      for (const [, , object] of data.triples(undefined, predicate)) yield object;
  }

  /** Whether a shape is a class too, and so targets its instances. */
  private isClass(shape: Term): boolean {
    const { shapes } = this;
    const types = new Set(shapes.values(shape, iri(rdf.type)));
    for (const type of types)
      for (const above of shapes.values(type, iri(`${RDFS}subClassOf`))) types.add(above);
    return (
      CLASSES.some((type) => types.has(type)) &&
      (types.has(sh('NodeShape')) || types.has(sh('PropertyShape')))
    );
  }

  /**
   * A shape may refer to itself. A node that is met again while it is checked counts as conforming. If it
   * then proves not to, the verdicts that may have rested on that are forgotten.
   */
  private conforms(node: RDF.Term, shapeNode: RDF.Term): boolean {
    checkBudget();
    const { library, verdicts, holding } = this;
    const key = `${fromLibrary(shapeNode)} ${fromLibrary(node)}`;
    const known = verdicts.get(key);
    if (known !== undefined) return known;
    const first = holding.push(key) - 1;
    verdicts.set(key, true);
    const engine = library.validationEngine.clone({ recordErrorsLevel: 1 });
    if (
      !engine.validateNodeAgainstShape(node, library.shapesGraph.getShape(shapeNode), library.$data)
    )
      return true;
    for (const doubtful of holding.splice(first)) verdicts.delete(doubtful);
    verdicts.set(key, false);
    return false;
  }
}

export const nothingChecked = (example: string): Warning => ({
  code: 'nothing-validated',
  message:
    'No shape targets a node of the data, so nothing was checked. Is the data in another graph?',
  count: 1,
  example,
});

/** The library follows only a single predicate backwards. */
function withInnermostInverses(path: ShaclPropertyPath, isInverse = false): ShaclPropertyPath {
  const inner = (part: ShaclPropertyPath) => withInnermostInverses(part, isInverse);
  if (Array.isArray(path)) return (isInverse ? path.toReversed() : path).map(inner);
  if ('termType' in path) return isInverse ? { inverse: path } : path;
  if ('inverse' in path) return withInnermostInverses(path.inverse, !isInverse);
  if ('or' in path) return { or: path.or.map(inner) };
  const [[modifier, part]] = Object.entries<ShaclPropertyPath>(path);
  return { [modifier]: inner(part) } as ShaclPropertyPath;
}

function withinStack<Result>(node: Term, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new QuadcubeError(
      'invalid',
      `A shape or a path leads from ${node} through too long a chain of nodes.`,
    );
  }
}
