import { mapIds, scratchIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import type { Variable } from '../algebra/algebra.js';
import type { Batch } from '../batch.js';
import type { FunctionContext } from '../functions/functions.js';
import type { ValueCache } from './value-cache.js';

/** Gives a number for each row of a batch. */
export type Columnwise = (batch: Batch) => Uint32Array;

/** In this order `&&` is the least of its operands, `||` the greatest, and `!` the mirror image. */
export const Truth = { False: 0, Error: 1, True: 2 } as const;

/** What the expressions of one query share. */
export interface Evaluation {
  /** Computed terms go to its overlay. */
  readonly dictionary: Dictionary;
  readonly values: ValueCache;
  readonly functions: FunctionContext;
  solutionsNumbered: number;
  /** The variable's column in a batch. */
  slot(variable: Variable): number;
}

/** Its column holds no terms, but numbers that tell solutions apart, which BNODE needs. */
export const SOLUTION_NUMBER: Variable = '?##solution';

export function numberSolutions(count: number, evaluation: Evaluation): Uint32Array {
  return mapIds(scratchIds(count), () => ++evaluation.solutionsNumbered);
}
