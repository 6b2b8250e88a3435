/** `count` without a property. A group keeps its individuals, so each counts once however often it is rolled up. */
import { integerValue, termOf } from '../../../rdf/value.js';
import { IdList } from '../../../runtime/memory/buffers.js';
import type { Work } from '../../operator.js';
import { batchesOf, WHOLE } from '../../rows/quad-batches.js';
import { Replacer, type Grouping } from '../grouping.js';
import { forEachOccurrence } from '../occurrences.js';
import { Earlier } from './earlier.js';
import type { Aggregate } from './resolve.js';
import { ValueRows } from './value-rows.js';

export function countIndividuals(aggregate: Aggregate, grouping: Grouping, work: Work): void {
  const { snapshot } = work;
  const { dictionary, added, removed } = work.builder;
  const [result, partials] = [aggregate.result, aggregate.partials!].map((term) =>
    dictionary.intern(term),
  );
  const earlier = new Earlier(snapshot, aggregate);
  const rows = new ValueRows();
  const groups = new IdList();
  forEachOccurrence(
    { ...work, ...WHOLE },
    grouping.scope,
    grouping.candidates,
    (individual, graph) => {
      // A group that joins another one brings its individuals, and is not one itself.
      if (earlier.has(individual, graph)) return;
      grouping.find(individual, graph, groups);
      for (let i = 0; i < groups.length; i++) rows.push(groups.ids[i], graph, 0, 0, individual);
    },
  );

  const replacer = new Replacer(grouping);
  for (const predicate of [partials, result]) {
    for (const { subjects, objects, graphs } of batchesOf(
      snapshot.tensor.slice(predicate),
      WHOLE,
    )) {
      graphs.forEach((graph, row) => {
        if (!grouping.scope.has(graph)) return;
        earlier.checkOwnResult(subjects[row], graph);
        removed.push(subjects[row], predicate, objects[row], graph);
        if (predicate === result) return;
        replacer.replace(subjects[row], objects[row], graph, true);
        for (const group of replacer.subjects.view()) rows.push(group, graph, 0, 0, objects[row]);
      });
    }
  }

  rows.drain(({ subjects, graphs, values }, from, to) => {
    let count = 0;
    for (let row = from; row < to; row++) {
      if (row > from && values[row] === values[row - 1]) continue;
      added.push(subjects[row], partials, values[row], graphs[row]);
      count++;
    }
    added.push(
      subjects[from],
      result,
      dictionary.intern(termOf(integerValue(count))),
      graphs[from],
    );
  });
}
