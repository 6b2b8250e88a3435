/** A pattern's path as triple patterns, since a cell's knowledge is several graphs, and SPARQL follows a path in one. */
import {
  isVariable,
  type Operand,
  type Path,
  type Pattern,
  type Variable,
} from '../../../sparql/algebra/algebra.js';
import { call, join, reference, union } from '../../../sparql/algebra/build.js';
import { checkBudget } from '../../../runtime/budget.js';
import { IdList } from '../../../runtime/memory/buffers.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { follow } from '../../definition/follow.js';
import { batchesOf, WHOLE } from '../../rows/quad-batches.js';
import { mayStay } from './expressions.js';
import { checkDepth } from '../paths.js';
import { predicateIds } from '../placement.js';

export class PathExpansion {
  private hidden = 0;

  /** `isGlobal` says whether a path can be left as it is. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly isGlobal: (pattern: Pattern) => boolean,
  ) {}

  /** It has the path's solutions, though maybe several times. */
  expand(subject: Operand, path: Path, object: Operand): Pattern {
    switch (path.type) {
      case 'link':
        return triple(subject, path.predicate, object);
      case 'negated': {
        const property = this.variable('property');
        const others = path.predicates.map((term) =>
          call('!=', reference(property), { type: 'term', term }),
        );
        return {
          type: 'filter',
          input: triple(subject, property, object),
          condition: { type: 'call', name: '&&', operands: others },
        };
      }
      case 'inverse':
        return this.expand(object, path.path, subject);
      case 'alternative':
        return union(path.paths.map((branch) => this.expand(subject, branch, object)));
      case 'sequence': {
        const nodes = [subject, ...path.paths.slice(1).map(() => this.variable('node')), object];
        return join(path.paths.map((step, i) => this.expand(nodes[i], step, nodes[i + 1])));
      }
      default: {
        const whole: Pattern = {
          type: 'path',
          subject,
          path: { type: 'one-or-more', path: path.path },
          object,
        };
        const isOnce = path.type === 'zero-or-one';
        const moves =
          !isOnce && this.isGlobal(whole)
            ? whole
            : this.unroll(subject, path.path, object, isOnce ? 1 : this.depthOf(path.path));
        return mayStay(path) ? union([this.stay(subject, object), moves]) : moves;
      }
    }
  }

  private unroll(subject: Operand, step: Path, object: Operand, depth: number): Pattern {
    const once = this.expand(subject, step, object);
    if (depth <= 1) return once;
    const next = this.variable('node');
    const further = this.unroll(next, step, object, depth - 1);
    const variables = [next, object].filter(isVariable);
    // Without DISTINCT, the ways through a cycle would multiply with each step.
    const rest: Pattern = {
      type: 'select',
      input: further,
      variables,
      distinct: true,
      order: [],
      offset: 0,
    };
    return union([once, join([this.expand(subject, step, next), rest])]);
  }

  private stay(subject: Operand, object: Operand): Pattern {
    if (!isVariable(subject) && !isVariable(object))
      return { type: 'values', variables: [], rows: subject === object ? [[]] : [] };
    if (!isVariable(subject)) return this.stay(object, subject);
    if (!isVariable(object)) return { type: 'values', variables: [subject], rows: [[object]] };
    const [property, other] = [this.variable('property'), this.variable('other')];
    const input = union([triple(subject, property, other), triple(other, property, subject)]);
    return subject === object
      ? input
      : { type: 'extend', input, variable: object, expression: reference(subject) };
  }

  /** No way without a repeated node has more steps, whichever graphs a cell knows. */
  private depthOf(step: Path): number {
    const { snapshot } = this;
    const ends = new IdList();
    for (const predicate of predicateIds(snapshot, step)) {
      for (const { subjects, objects } of batchesOf(snapshot.tensor.slice(predicate), WHOLE))
        for (const ids of [subjects, objects]) ends.append(ids);
    }
    const next = (nodes: Uint32Array) =>
      TupleIndex.of(follow(snapshot, step, nodes).ids)
        .column()
        .filter(Boolean);
    let reached = next(TupleIndex.of(ends.view()).column());
    let depth = 0;
    for (const most = reached.length; reached.length > 0 && depth < most; reached = next(reached)) {
      checkBudget();
      checkDepth(++depth);
    }
    return depth;
  }

  private variable(name: string): Variable {
    return `?${name}#path${this.hidden++}`;
  }
}

const triple = (subject: Operand, predicate: Operand, object: Operand): Pattern => ({
  type: 'bgp',
  triples: [{ subject, predicate, object }],
});
