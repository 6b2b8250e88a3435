import { gallop } from '../../../runtime/arrays/search.js';
import { TYPE } from '../../cube/vocabulary.js';
import { Facts } from '../../definition/facts.js';
import { measureValues } from '../../definition/measure-values.js';
import type { Definition } from '../../definition/schema.js';
import type { Work } from '../../operator.js';
import { batchesWithObject } from '../../rows/quad-batches.js';
import { checkBudget } from '../../../runtime/budget.js';

/** Visits each fact of a defined cube with each graph that it lies in, and its values of a measure. */
export function forEachMeasured(
  definition: Definition,
  name: string,
  { snapshot, builder }: Work,
  visit: (fact: number, graph: number, isInSeveral: boolean, values: Uint32Array) => void,
): void {
  const { dictionary, tensor } = snapshot;
  const facts = new Facts(snapshot, definition);
  // Facts that fail the definition's conditions are in no cell.
  const types = batchesWithObject(
    tensor.slice(dictionary.find(TYPE)),
    dictionary.find(facts.class),
  );
  for (const { subjects, graphs } of types) {
    const nodes = subjects.filter((subject, row) => row === 0 || subject !== subjects[row - 1]);
    const { starts, values } = measureValues(snapshot, definition, name, nodes, builder.dictionary);
    for (let i = 0, row = 0; i < nodes.length; i++) {
      if ((i & 0xfff) === 0) checkBudget();
      const end = gallop(subjects, nodes[i] + 1, row, subjects.length);
      const [own, isInSeveral] = [values.subarray(starts[i], starts[i + 1]), end - row > 1];
      for (; row < end; row++) visit(nodes[i], graphs[row], isInSeveral, own);
    }
  }
}
