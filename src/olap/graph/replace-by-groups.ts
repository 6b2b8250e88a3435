/** What the two grouping abstractions share: putting groups in the place of individuals. */
import { z } from 'zod';
import type { Term } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import type { Slice } from '../../store/quads/slice.js';
import { TYPE } from '../cube/vocabulary.js';
import { weightsParameter } from '../network/weights.js';
import type { Work } from '../operator.js';
import { iriParameter } from '../parameters/schemas.js';
import { batchesOf } from '../rows/quad-batches.js';
import { aggregatesShape, groupLink, type AggregatingStep } from './aggregates/parameters.js';
import { runAggregates } from './aggregates/run.js';
import { PARTIAL_START } from './aggregates/stored-partials.js';
import { markGrouped } from './grouped.js';
import { Replacer, type Grouping } from './grouping.js';
import type { ScopeParameters } from './scope.js';

export const replacementShape = {
  properties: z
    .array(iriParameter)
    .optional()
    .describe('Only triples of these predicates are rewritten. By default, those of any.'),
  ...aggregatesShape,
  weights: weightsParameter,
};

/** Triples of `rdf:type` and of the link to groups stay as they are. */
export function replaceByGroups(
  step: AggregatingStep & ScopeParameters,
  grouping: Grouping,
  work: Work,
): void {
  const { dictionary, tensor } = work.snapshot;
  const find = (term: Term) => dictionary.find(term);
  const { handled, changed } = runAggregates(step, { grouping }, work);
  const staying = [TYPE, groupLink(step)!, ...handled].map(find);
  const chosen = step.properties && new Set(step.properties.map(find));

  for (const slice of tensor.slices()) {
    const { predicate } = slice;
    if (staying.includes(predicate) || chosen?.has(predicate) === false) continue;
    const isPartial = dictionary.term(predicate).startsWith(PARTIAL_START);
    if (rewrite(slice, grouping, isPartial, work) && !isPartial) changed.push(predicate);
  }
  markGrouped(step, changed, work);
}

/** Replaces each triple in scope that has a grouped end, and says whether there was one. */
function rewrite(slice: Slice, grouping: Grouping, keepsObjects: boolean, work: Work): boolean {
  const { added, removed } = work.builder;
  const { scope, candidates } = grouping;
  const replacer = new Replacer(grouping);
  const { subjects: newSubjects, objects: newObjects } = replacer;
  const before = removed.size;
  for (const { predicate, subjects, objects, graphs } of batchesOf(slice, work)) {
    const rows = candidates.findRows(subjects, objects);
    for (let i = 0; i < rows.length; i++) {
      const subject = subjects[rows[i]];
      const object = objects[rows[i]];
      const graph = graphs[rows[i]];
      if (!scope.has(graph) || !replacer.replace(subject, object, graph, keepsObjects)) continue;
      removed.push(subject, predicate, object, graph);
      for (let s = 0; s < newSubjects.length; s++) {
        if (s > 0) checkBudget();
        for (let o = 0; o < newObjects.length; o++)
          added.push(newSubjects.ids[s], predicate, newObjects.ids[o], graph);
      }
    }
  }
  return removed.size > before;
}
