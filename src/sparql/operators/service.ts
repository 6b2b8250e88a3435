import { QuadcubeError } from '../../runtime/errors.js';
import {
  atomsOf,
  blankNode,
  iriValue,
  isBlankNode,
  isIri,
  mapAtoms,
  type Term,
} from '../../rdf/term.js';
import { groupRows } from '../../runtime/arrays/sort.js';
import { firstRows, TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { isVariable } from '../algebra/algebra.js';
import {
  columnOf,
  inBatches,
  pick,
  slotsOf,
  splitByBound,
  withColumn,
  type Batch,
} from '../batch.js';
import type { StepOf } from '../planner/plan.js';
import type { Live, Operator, Runtime } from './operator.js';
import { joinWith } from './values.js';

const SOLUTIONS_PER_REQUEST = 500;

/**
 * A bind join with another endpoint: the input's distinct bindings go along as VALUES, each with a
 * number that comes back in the solutions it led to.
 */
export function service(
  { service: { endpoint, silent, base, text, variables } }: StepOf<'service'>,
  live: Live,
  runtime: Runtime,
): Operator {
  const { dictionary } = runtime;
  const local = variables.map(({ variable }) => variable);
  const localSlots = runtime.slots(local);
  const origin = runtime.hidden();
  let tag = 'binding';
  while (text.includes(tag)) tag += '_';
  /** A query without bindings is the same for every batch, and is sent once. */
  const unconstrained = new Map<number, Operator>();

  function request(target: number, batch: Batch): Iterable<Batch> {
    const sent = variables.filter((_, i) => batch.columns[localSlots[i]]);
    const columns = sent.map(({ variable }) => batch.columns[runtime.slot(variable)]!);
    const numbers = new TupleIndex(columns.length)
      .addAll(columns, batch.size)
      .map((number) => number + 1);
    let join = sent.length === 0 ? unconstrained.get(target) : undefined;
    if (!join) {
      // A blank node means nothing elsewhere. The join below finds that nothing remote equals it.
      const write = (term: Term) => (atomsOf(term).some(isBlankNode) ? 'UNDEF' : term);
      const rows = Array.from(
        firstRows(numbers, 1),
        (row) =>
          `(${columns.map((ids) => write(dictionary.term(ids[row]))).join(' ')} ${numbers[row]})`,
      );
      const head = [...sent.map(({ remote }) => remote), tag].map((name) => `?${name}`).join(' ');
      const group = sent.length === 0 ? text : `{ VALUES (${head}) { ${rows.join(' ')} } ${text} }`;
      const query = `${base ? `BASE <${base}> ` : ''}SELECT * WHERE ${group}`;
      join = joinWithAnswer(runtime.remote(endpointOf(target), query));
      if (sent.length === 0) unconstrained.set(target, join);
    }
    return join.run([withColumn(batch, runtime.slot(origin), numbers)]);
  }

  function endpointOf(id: number): string {
    const term = id === 0 ? 'an unbound variable' : dictionary.term(id);
    if (isIri(term)) return iriValue(term);
    throw new QuadcubeError('invalid', `SERVICE needs the IRI of an endpoint, not ${term}.`);
  }

  function joinWithAnswer(solutions: Record<string, Term>[]): Operator {
    const { functions } = runtime;
    const scope = `${functions.blankNodePrefix}r${++functions.blankNodeCount}_`;
    const scoped = (term: Term) => (isBlankNode(term) ? blankNode(scope + term.slice(2)) : term);
    const idOf = (term?: Term) => (term ? dictionary.intern(mapAtoms(term, scoped)) : 0);
    const own = (solution: Record<string, Term>, name: string) =>
      Object.hasOwn(solution, name) ? solution[name] : undefined;
    const columns = variables.map(({ remote }) =>
      Uint32Array.from(solutions, (solution) => idOf(own(solution, remote))),
    );
    const origins = Uint32Array.from(solutions, (solution) =>
      parseInt(solution[tag]?.slice(1) ?? '0'),
    );
    return joinWith([...local, origin], [...columns, origins], solutions.length, live, runtime);
  }

  function* byEndpoint(batch: Batch): Generator<[number, Batch]> {
    if (!isVariable(endpoint)) {
      yield [dictionary.intern(endpoint), batch];
      return;
    }
    const targets = columnOf(batch, runtime.slot(endpoint));
    const distinct = new TupleIndex();
    const { starts, rows } = groupRows(distinct.addAll([targets], batch.size), distinct.size);
    for (let i = 0; i < distinct.size; i++) {
      yield [
        targets[rows[starts[i]]],
        pick(batch, rows.subarray(starts[i], starts[i + 1]), slotsOf(batch)),
      ];
    }
  }

  function attempt(target: number, batch: Batch): Iterable<Batch> {
    try {
      return request(target, batch);
    } catch (error) {
      const isOurs =
        !(error instanceof QuadcubeError) || error.code === 'cancelled' || error.code === 'limit';
      if (!silent || isOurs) throw error;
      return [batch];
    }
  }

  return {
    reads: [...local, endpoint].filter(isVariable),
    *run(input) {
      for (const batch of input) {
        for (const [target, same] of byEndpoint(batch)) {
          for (const part of splitByBound(same, localSlots)) {
            for (const some of inBatches(part, SOLUTIONS_PER_REQUEST)) yield* attempt(target, some);
          }
        }
      }
    },
  };
}
