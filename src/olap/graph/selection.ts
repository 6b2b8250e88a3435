/** The individuals that an operator on graphs applies to, which may differ from module to module. */
import { z } from 'zod';
import type { Term } from '../../rdf/term.js';
import type { Snapshot } from '../../store/snapshot.js';
import { Contexts } from '../cube/contexts.js';
import { cubeOf } from '../cube/cube.js';
import { TYPE } from '../cube/vocabulary.js';
import { choice, iriParameter, object, termParameter } from '../parameters/schemas.js';
import { FactTable } from '../rows/fact-table.js';
import { IdSet } from '../rows/id-set.js';
import { batchesOf, batchesWithObject, WHOLE } from '../rows/quad-batches.js';
import { scopeOf, type ScopeParameters } from './scope.js';

export const selectionShape = {
  class: iriParameter.optional().describe('Selects the individuals of this rdf:type.'),
  where: z
    .array(object({ property: iriParameter, value: termParameter.optional() }))
    .optional()
    .describe('Selects the individuals that have each property, with the value if one is given.'),
  lookup: choice('lookup', ['knowledge', 'dataset'])
    .default('knowledge')
    .describe(
      "Where conditions and grouping values are looked up: the module's knowledge, or all graphs.",
    ),
};

export type SelectionParameters = z.output<z.ZodObject<typeof selectionShape>>;

export function conditionsOf(step: SelectionParameters): { property: Term; value?: Term }[] {
  return [...(step.class ? [{ property: TYPE, value: step.class }] : []), ...(step.where ?? [])];
}

/** A step that looks nothing up in a module's knowledge works even where the cube is malformed. */
function contextsOf(snapshot: Snapshot, step: SelectionParameters, grouped: boolean): Contexts {
  const needsCube = step.lookup === 'knowledge' && (grouped || conditionsOf(step).length > 0);
  return new Contexts(needsCube ? cubeOf(snapshot) : undefined);
}

export function checkSelection(
  step: ScopeParameters & SelectionParameters,
  snapshot: Snapshot,
  grouped = false,
): void {
  scopeOf(snapshot, step);
  contextsOf(snapshot, step, grouped);
}

/** A condition holds or not, whatever the value, so its table has this one throughout. */
const ANY_VALUE = 0;

export class Selection {
  readonly contexts: Contexts;
  private readonly conditions: FactTable[];

  /** `grouped` says that the step looks up grouping values besides. */
  constructor(
    private readonly snapshot: Snapshot,
    step: SelectionParameters,
    grouped = false,
  ) {
    const { dictionary, tensor } = snapshot;
    this.contexts = contextsOf(snapshot, step, grouped);
    this.conditions = conditionsOf(step).map(({ property, value }) => {
      const slice = tensor.slice(dictionary.find(property));
      const batches = value
        ? batchesWithObject(slice, dictionary.find(value))
        : batchesOf(slice, WHOLE);
      return FactTable.read(batches, this.contexts.of, () => ANY_VALUE);
    });
  }

  /** Whether the individual is selected in the module `graph`. */
  has(individual: number, graph: number): boolean {
    const { conditions, contexts } = this;
    for (let i = 0; i < conditions.length; i++) {
      if (!conditions[i].holds(individual, ANY_VALUE, contexts.of(graph), contexts)) return false;
    }
    return true;
  }

  /** A quick first test. It passes all that are selected somewhere and are keys of each table. */
  candidates(tables: FactTable[] = []): IdSet {
    const [smallest] = [...this.conditions, ...tables].sort((a, b) => a.size - b.size);
    return new IdSet(this.snapshot, smallest.keys);
  }
}
