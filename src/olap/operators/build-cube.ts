import type { z } from 'zod';
import type { Snapshot } from '../../store/snapshot.js';
import { keptNames, type KeptNames } from '../build/kept-names.js';
import { planCube, prefixesUsed, type CubePlan } from '../build/plan.js';
import { checkBuildable, readPrevious, type Previous } from '../build/previous.js';
import { writeCube } from '../build/write.js';
import { rekeyTables } from '../definition/rekey-tables.js';
import { definitionSchema, type Definition } from '../definition/schema.js';
import { storedDefinition } from '../definition/stored.js';
import { defineOperator } from '../operator.js';
import { object, prefixesInForce } from '../parameters/schemas.js';
import { wrongParameter } from '../refusal.js';

const parameters = object({
  definition: definitionSchema
    .transform((given): Definition => ({
      ...given,
      prefixes: prefixesUsed(given, prefixesInForce()),
    }))
    .optional()
    .describe(
      'The facts, dimensions and measures. By default, those that the cube was built with.',
    ),
});

type Parameters = z.output<typeof parameters>;

interface State {
  plan: CubePlan;
  previous: Previous;
}

export const buildCube = defineOperator({
  summary: 'Builds a cube from the tables or the plain RDF that the dataset holds.',
  parameters,
  check,
  passes: [
    { whole: true, derive: ({ definition }, work) => definition && rekeyTables(definition, work) },
    {
      begin,
      derive: (_, work, state) => writeCube((state as State).plan, (state as State).previous, work),
    },
  ],
});

function check({ definition }: Parameters, snapshot: Snapshot): void {
  const stored = storedDefinition(snapshot);
  if (!definition && !stored) {
    throw wrongParameter('definition', 'It is required, since the dataset has none stored.');
  }
  checkBuildable(snapshot, stored);
}

function begin({ definition }: Parameters, snapshot: Snapshot): State {
  check({ definition }, snapshot);
  const stored = storedDefinition(snapshot);
  const planned = (kept?: KeptNames): State => {
    const plan = planCube(snapshot, definition ?? stored!, definition !== undefined, kept);
    return { plan, previous: readPrevious(snapshot, stored, plan) };
  };
  const state = planned();
  const { unused } = state.previous;
  return unused.length > 0 ? planned(keptNames(snapshot, unused)) : state;
}
