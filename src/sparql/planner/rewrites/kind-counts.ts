/** Counts the quads whose subject or object is of some kind, such as blank nodes, from each slice's statistics. */
import { checkBudget } from '../../../runtime/budget.js';
import { IdList, scratchIds } from '../../../runtime/memory/buffers.js';
import { objectKinds, subjectKinds } from '../../../store/indexes/object-kinds.js';
import { matchQuads } from '../../../store/match/match.js';
import type { GraphScope } from '../../../store/quads/graph-scope.js';
import { asKindTest, type KindTest } from '../../access/values/kind-tests.js';
import { isVariable, type Aggregate, type Pattern } from '../../algebra/algebra.js';
import { connect, reference } from '../../algebra/build.js';
import { activeGraph, flatten, variablesOf } from '../conjunction.js';
import type { Pipeline } from '../pipeline.js';
import type { Found } from '../plan.js';
import type { Planning } from '../planning.js';
import { isSelfContained } from './correlation.js';

type Group = Extract<Pattern, { type: 'group' }>;

/** Appends a step that gives each predicate's count, and returns the aggregates that add those up. */
export function planKindCounts(
  { input, keys, aggregates }: Group,
  pipeline: Pipeline,
): Aggregate[] | undefined {
  const { planning } = pipeline;
  if (!pipeline.startsAlone || objectKinds.forced === 'off') return undefined;
  if (!aggregates.every(({ name, distinct }) => name === 'count' && !distinct)) return undefined;
  // In `GRAPH ?g { ... } FILTER(...)` the filter stands above what `flatten` opens.
  const [filtered, outer] =
    input.type === 'filter' ? [input.input, [input.condition]] : [input, []];
  const { quads, others, conditions } = flatten(filtered, pipeline.graph, (name) =>
    activeGraph(name, planning),
  );
  const filters = [...outer, ...conditions.map(({ expression }) => expression)];
  if (quads.length !== 1 || others.length > 0 || filters.length === 0) return undefined;

  const [{ subject, predicate, object, graph }] = quads;
  const variables = variablesOf(quads[0]);
  const countsAll = ({ expression }: Aggregate) =>
    !expression || (expression.type === 'variable' && variables.includes(expression.variable));
  if (!isVariable(subject) || !isVariable(object) || new Set(variables).size < variables.length)
    return undefined;
  if (!aggregates.every(countsAll) || keys.some((key) => key !== predicate)) return undefined;
  const ofSubjects = asKindTest(connect('&&', filters), subject);
  const test = ofSubjects ?? asKindTest(connect('&&', filters), object);
  if (!test || !isSelfContained(input)) return undefined;

  const { tensor, dictionary } = planning;
  function* find(): Generator<Found> {
    const [predicates, counts] = [new IdList(), new IdList()];
    for (const id of isVariable(predicate)
      ? new Set([...tensor.predicates, ...tensor.delta.sliceDeltas.keys()])
      : [dictionary.find(predicate)]) {
      const quads = countOf(id, ofSubjects ? 'subjects' : 'objects', test!, graph.scope, planning);
      if (quads === 0) continue;
      predicates.push(id);
      counts.push(planning.evaluation.values.integerId(quads));
    }
    yield { probes: scratchIds(counts.length), columns: [counts.view(), predicates.view()] };
  }

  const count = planning.hidden('count');
  const found = [count, ...keys];
  const detail = `${subject} ${predicate} ${object}`;
  const rows = isVariable(predicate) ? tensor.predicates.length : 1;
  pipeline.add(
    { type: 'lookup', name: 'kind counts', detail, needs: [], variables: found, find },
    { certain: found, estimate: { rows, distinct: new Map() } },
  );
  return aggregates.map((one) => ({ ...one, name: 'sum', expression: reference(count) }));
}

function countOf(
  predicate: number,
  end: 'subjects' | 'objects',
  test: KindTest,
  scope: GraphScope,
  { tensor, dictionary }: Planning,
): number {
  checkBudget();
  const slice = tensor.slice(predicate);
  let count = 0;
  if (!tensor.delta.sliceDeltas.has(predicate)) {
    if (!slice) return 0;
    const byKind = (end === 'subjects' ? subjectKinds : objectKinds).of(slice, dictionary);
    const stored = byKind.reduce((sum, quads, kind) => (test(kind) ? sum + quads : sum), 0);
    if (stored === 0 || scope.takesAll(slice)) return stored;
  }
  // The statistics know nothing of graphs or of changes.
  for (const found of matchQuads(tensor, { size: 1, predicates: predicate }, scope, {
    [end]: true,
  }))
    for (let row = 0; row < found.size; row++)
      count += Number(test(dictionary.kind(found[end][row])));
  return count;
}
