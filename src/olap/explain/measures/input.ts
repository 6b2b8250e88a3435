import type { Lines } from '../syntax.js';

/** The solutions to aggregate, and the variables that tell their rows apart. */
export interface Input {
  where: Lines;
  groups: string[];
  /** Fewer solutions, each of which stands for `weight` with one value, where that can be. */
  weighted(value: string, weight: string): Lines | undefined;
}
