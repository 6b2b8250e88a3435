import type { z } from 'zod';
import type { Snapshot } from '../../store/snapshot.js';
import { prefixesUsed } from '../build/plan.js';
import { prepareBuilding, type Building } from '../build/prepare.js';
import { checkBuildable } from '../build/previous.js';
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

export const buildCube = defineOperator({
  summary: 'Builds a cube from the tables or the plain RDF that the dataset holds.',
  parameters,
  check,
  passes: [
    { whole: true, derive: ({ definition }, work) => definition && rekeyTables(definition, work) },
    {
      begin: ({ definition }, snapshot) => prepareBuilding(snapshot, definition),
      derive: (_, work, state) => writeCube(state as Building, work),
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
