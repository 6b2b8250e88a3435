/** A possible dimension, before it is known whether there is room for it. */
import type { DimensionDefinition } from '../../definition/schema.js';
import type { Candidate } from './candidates.js';

export interface Option {
  /** The first that is free names it. */
  names: string[];
  value: DimensionDefinition;
  why: string[];
  uses: Candidate[];
  /** The columns that together tell each fact's finest member. */
  codes: () => Uint32Array[];
}

/** Notes why a column is not used. */
export type LeaveOut = (candidate: Candidate, why: string) => void;
