import type { Snapshot } from '../../store/snapshot.js';
import { inParameter } from '../definition/refusal.js';
import { storedDefinition } from '../definition/stored.js';
import { isRefusal } from '../refusal.js';
import { CubeReader } from './cube-reader.js';
import { tallyUnits } from './measures.js';
import { planDefined } from './planning/plan-measures.js';
import { factPopulation } from './facts/population.js';

/** Derives the columns of a defined cube's dimensions and measures, so that no first table waits for them. */
export function prepareTables(snapshot: Snapshot): void {
  if (!storedDefinition(snapshot)) return;
  const reader = new CubeReader(snapshot);
  for (const dimension of reader.cube.dimensions)
    factPopulation(reader.facts!).population.codes(dimension);
  for (const name of Object.keys(reader.facts!.definition.measures)) {
    try {
      inParameter(name, () => tallyUnits(reader, planDefined(reader, name)));
    } catch (error) {
      // A table that needs the measure is refused in its turn.
      if (!isRefusal(error)) throw error;
    }
  }
}
