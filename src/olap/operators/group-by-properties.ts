import { z } from 'zod';
import { checkBudget } from '../../runtime/budget.js';
import { IdList, newIds } from '../../runtime/memory/buffers.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { inHashOrder, IriGenerator, startOf } from '../generated-iris.js';
import { checkAggregates } from '../graph/aggregates/checks.js';
import type { Grouping } from '../graph/grouping.js';
import { forEachOccurrence } from '../graph/occurrences.js';
import { PropertyValues } from '../graph/property-values.js';
import { replaceByGroups, replacementShape } from '../graph/replace-by-groups.js';
import { scoped, scopeOf } from '../graph/scope.js';
import { checkSelection, Selection, selectionShape } from '../graph/selection.js';
import { weighEdges } from '../network/weights.js';
import { defineOperator, type Work } from '../operator.js';
import { iriParameter } from '../parameters/schemas.js';

export const groupByPropertiesShape = {
  groupingProperties: z
    .array(iriParameter)
    .min(1, 'It needs at least one property.')
    .describe('Individuals with the same values of these properties form a group.'),
  groupingPredicate: iriParameter.describe('Links each grouped individual to its group.'),
  ...replacementShape,
  ...selectionShape,
};

const parameters = scoped(groupByPropertiesShape);

type Parameters = z.output<typeof parameters> & { isRollUp?: boolean };

export const groupByProperties = defineOperator({
  summary: 'Replaces individuals that agree in some properties by a generated group.',
  parameters,
  check(step, snapshot) {
    checkSelection(step, snapshot, true);
    checkAggregates(step, snapshot);
  },
  passes: [{ derive }],
});

function derive(step: Parameters, work: Work): void {
  const { builder } = work;
  const grouping = weighEdges(step, groupingOf(step, work), work);
  replaceByGroups(step, grouping, work);

  const link = builder.dictionary.intern(step.groupingPredicate);
  const groups = new IdList();
  forEachOccurrence(work, grouping.scope, grouping.candidates, (individual, graph) => {
    grouping.find(individual, graph, groups);
    for (let i = 0; i < groups.length; i++)
      builder.added.push(individual, link, groups.ids[i], graph);
  });
}

function groupingOf(step: Parameters, { snapshot, builder }: Work): Grouping {
  const selection = new Selection(snapshot, step, true);
  const properties = inHashOrder(step.groupingProperties).map((name) => ({
    id: snapshot.dictionary.find(name),
    lookup: new PropertyValues(snapshot, name, selection.contexts),
    values: new IdList(),
  }));

  // One row: the combination of values at hand. Each distinct one is hashed only once.
  const combination = properties.map(() => newIds(1));
  const combinations = new TupleIndex(properties.length);
  const generated = new IdList();
  const generator = new IriGenerator(builder.dictionary, 'group');
  const groupAtHand = () => {
    const number = combinations.addRow(combination, 0);
    if (number === generated.length) {
      checkBudget();
      properties.forEach(({ id }, i) => generator.add(id).add(combination[i][0]));
      generated.push(generator.intern());
    }
    return generated.ids[number];
  };
  const combine = (depth: number, groups: IdList) => {
    if (depth === properties.length) return groups.push(groupAtHand());
    const { values } = properties[depth];
    for (let i = 0; i < values.length; i++) {
      combination[depth][0] = values.ids[i];
      combine(depth + 1, groups);
    }
  };

  return {
    scope: scopeOf(snapshot, step),
    candidates: selection.candidates(properties.map(({ lookup }) => lookup.table)),
    find(individual, graph, groups) {
      groups.length = 0;
      if (!selection.has(individual, graph)) return;
      for (const { lookup, values } of properties) {
        lookup.find(individual, graph, values);
        if (values.length === 0) return;
      }
      combine(0, groups);
      // An earlier roll-up's group has all its individuals' values, and so may fit other groups too.
      if (step.isRollUp && groups.ids.lastIndexOf(individual, groups.length - 1) >= 0)
        groups.length = 0;
    },
    isGroup: (term) => builder.dictionary.term(term).startsWith(startOf('group')),
  };
}
