/** Jena's magic predicate `text:query`, answered from the text index. */
import { iri } from '../../../rdf/term.js';
import { rdf } from '../../../rdf/vocabulary.js';
import { groupRows } from '../../../runtime/arrays/sort.js';
import { ABSENT, TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { checkBudget } from '../../../runtime/budget.js';
import { gather, IdList, repeat } from '../../../runtime/memory/buffers.js';
import { BATCH_SIZE } from '../../../store/match/match.js';
import { isVariable, type Operand, type Variable } from '../../algebra/algebra.js';
import { TEXT_QUERY } from '../../algebra/text-predicates.js';
import type { QuadPattern } from '../../planner/conjunction.js';
import type { Found } from '../../planner/plan.js';
import type { Planning } from '../../planner/planning.js';
import type { AccessPath, Offer } from '../access-path.js';
import { misused } from './text-arguments.js';
import { OUTPUTS, TextMatches, type Rows, type TextPattern } from './text-matches.js';

const [FIRST, REST, NIL] = [rdf.first, rdf.rest, rdf.nil].map(iri);
/** The matches of a search that is not known yet. */
const GUESSED_ROWS = 10;

export const textSearch: AccessPath = {
  claim: (patterns, planning) =>
    patterns
      .filter(({ predicate }) => predicate === TEXT_QUERY)
      .map((call) => {
        const claimed = [call];
        const [left, right] = [call.subject, call.object].map((side) =>
          membersOf(side, patterns, claimed),
        );
        return { patterns: claimed, offer: offerOf(call, left, right, planning) };
      }),
};

/** Those of a list, whose patterns are added to `claimed`. Anything else is its own one member. */
function membersOf(head: Operand, patterns: QuadPattern[], claimed: QuadPattern[]): Operand[] {
  const members: Operand[] = [];
  for (let node = head; node !== NIL;) {
    checkBudget();
    const [first, rest] = [FIRST, REST].map((link) =>
      patterns.find(({ subject, predicate }) => subject === node && predicate === link),
    );
    if (!first || !rest || members.length > patterns.length) return [head];
    claimed.push(first, rest);
    members.push(first.object);
    node = rest.object;
  }
  return members;
}

function offerOf(call: QuadPattern, left: Operand[], right: Operand[], planning: Planning): Offer {
  if (left.length === 0 || left.length > OUTPUTS.length)
    throw misused(`has ${left.length} things on its left`);
  const constant = left.slice(1).find((operand) => !isVariable(operand));
  if (constant) throw misused(`needs a variable in place of ${constant}`);

  const [subject] = left;
  const { scope, name } = call.graph;
  const isPerGraph = name !== undefined && isVariable(name);
  const variables = [...left, ...(isPerGraph ? [name] : [])].filter(isVariable);
  const pattern: TextPattern = {
    outputs: OUTPUTS.slice(isVariable(subject) ? 0 : 1, left.length),
    scope,
    subject: isVariable(subject) ? undefined : planning.constant(subject).id,
    isPerGraph,
  };
  if (isPerGraph) pattern.outputs.push('graph');

  const needs = [...new Set(right.filter(isVariable))];
  let last: { key: string; matches: TextMatches } | undefined;
  const matchesFor = (values: number[]) => {
    const ids = right.map((one) =>
      isVariable(one) ? values[needs.indexOf(one)] : planning.constant(one).id,
    );
    const key = ids.join();
    if (last?.key !== key) last = { key, matches: new TextMatches(ids, pattern, planning) };
    return last.matches;
  };
  const rows = needs.length === 0 ? matchesFor([]).size : GUESSED_ROWS;
  const distinct = new Map<Variable, number>(variables.map((variable) => [variable, rows]));
  return {
    needs,
    variables,
    filters: [],
    estimate: { rows, distinct },
    cost: (input, output) => input + output + rows * (needs.length > 0 ? input : 1),
    step(input) {
      const joinsOnSubject = needs.length > 0 && isVariable(subject) && input.mayBind(subject);
      return {
        type: 'lookup',
        name: 'text search',
        detail: `(${left.join(' ')}) text:query (${right.join(' ')})`,
        needs: joinsOnSubject ? [...needs, subject] : needs,
        variables,
        find(given, size, unread) {
          const hasScores = !unread.some((variable) => variable === left[1]);
          const batchesFor = (values: number[]) => matchesFor(values).batches(hasScores);
          return find(given.slice(0, needs.length), given.at(needs.length), size, batchesFor);
        },
      };
    },
  };
}

/** Searches once for each distinct list of arguments. A probe with an unbound one has no match. */
function* find(
  given: Uint32Array[],
  subjects: Uint32Array | undefined,
  size: number,
  batchesFor: (values: number[]) => Iterable<Rows>,
): Generator<Found> {
  const searches = new TupleIndex();
  const numbers = given.length > 0 ? searches.addAll(given, size) : repeat(0, size);
  const { starts, rows } = groupRows(numbers, Math.max(1, searches.size));
  for (let search = 0; search + 1 < starts.length; search++) {
    const probes = rows.subarray(starts[search], starts[search + 1]);
    const values = given.map((column) => column[probes[0]]);
    if (probes.length === 0 || values.includes(0)) continue;
    const bound = subjects && gather(subjects, probes);
    const pair = bound && !bound.includes(0) ? pairingBySubject(probes, bound) : undefined;
    for (const { size, columns } of batchesFor(values)) {
      if (pair) yield* pair(columns);
      else for (const probe of probes) yield { probes: repeat(probe, size), columns };
    }
  }
}

/** Gives each match only to the probes that have its subject, which is the first column. */
function pairingBySubject(probes: Uint32Array, subjects: Uint32Array) {
  const index = new TupleIndex();
  const { starts, rows } = groupRows(index.addAll([subjects], subjects.length), index.size);
  return function* (columns: Uint32Array[]): Generator<Found> {
    const groups = index.findAll([columns[0]], columns[0].length);
    let [owners, matches] = [new IdList(), new IdList()];
    for (let row = 0; row < groups.length; row++) {
      const group = groups[row];
      for (let i = starts[group]; group !== ABSENT && i < starts[group + 1]; i++) {
        owners.push(probes[rows[i]]);
        matches.push(row);
      }
      if (owners.length < (row + 1 < groups.length ? BATCH_SIZE : 1)) continue;
      const picked = matches.view();
      yield { probes: owners.view(), columns: columns.map((column) => gather(column, picked)) };
      [owners, matches] = [new IdList(), new IdList()];
    }
  };
}
