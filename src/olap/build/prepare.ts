import type { Snapshot } from '../../store/snapshot.js';
import type { Definition } from '../definition/schema.js';
import { storedDefinition } from '../definition/stored.js';
import { keptNames, type KeptNames } from './kept-names.js';
import { planCube, type CubePlan } from './plan.js';
import { checkBuildable, readPrevious, type Previous } from './previous.js';

/** All that the workers need to write a cube. */
export interface Building {
  plan: CubePlan;
  previous: Previous;
}

/** Without a `given` definition it takes the stored one, and without that too it gives nothing. */
export function prepareBuilding(
  snapshot: Snapshot,
  given: Definition | undefined,
): Building | undefined {
  const stored = storedDefinition(snapshot);
  const definition = given ?? stored;
  if (!definition) return undefined;
  checkBuildable(snapshot, stored);
  const planned = (kept?: KeptNames): Building => {
    const plan = planCube(snapshot, definition, given !== undefined, kept);
    return { plan, previous: readPrevious(snapshot, stored, plan) };
  };
  const building = planned();
  const { unused } = building.previous;
  return unused.length > 0 ? planned(keptNames(snapshot, unused)) : building;
}
