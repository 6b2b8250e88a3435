import type { z } from 'zod';
import { Kind } from '../../rdf/kind.js';
import { checkAggregates } from '../graph/aggregates/checks.js';
import type { Grouping } from '../graph/grouping.js';
import { PropertyValues } from '../graph/property-values.js';
import { replaceByGroups, replacementShape } from '../graph/replace-by-groups.js';
import { scoped, scopeOf } from '../graph/scope.js';
import { checkSelection, Selection, selectionShape } from '../graph/selection.js';
import { weighEdges } from '../network/weights.js';
import { defineOperator, type Work } from '../operator.js';
import { iriParameter } from '../parameters/schemas.js';
import { IdSet } from '../rows/id-set.js';

export const replaceByGroupingShape = {
  groupingProperty: iriParameter.describe("Its non-literal values are an individual's groups."),
  ...replacementShape,
  ...selectionShape,
};

const parameters = scoped(replaceByGroupingShape);

export const replaceByGrouping = defineOperator({
  summary: 'Replaces individuals by the groups that a property assigns them to.',
  parameters,
  check(step, snapshot) {
    checkSelection(step, snapshot, true);
    checkAggregates(step, snapshot);
  },
  passes: [{ derive }],
});

function derive(step: z.output<typeof parameters>, work: Work): void {
  const { snapshot } = work;
  const selection = new Selection(snapshot, step, true);
  const isNode = (id: number) => snapshot.dictionary.kind(id) <= Kind.Iri;
  const values = new PropertyValues(snapshot, step.groupingProperty, selection.contexts, isNode);
  let groups: IdSet | undefined;
  const grouping: Grouping = {
    scope: scopeOf(snapshot, step),
    candidates: selection.candidates([values.table]),
    find(individual, graph, found) {
      found.length = 0;
      if (selection.has(individual, graph)) values.find(individual, graph, found);
    },
    isGroup: (term) =>
      isNode(term) && (groups ??= new IdSet(snapshot, values.table.values)).has(term),
  };
  replaceByGroups(step, weighEdges(step, grouping, work), work);
}
