import type { Step } from '../job.js';

const BY_CELL: Step['operator'][] = [
  'slice-dice',
  'merge',
  'infer',
  'roll-up',
  'reify',
  'pivot',
  'aggregate',
  'replace-by-grouping',
  'group-by-properties',
];

/** Whether `reachOf` can have an answer for the step's phases. The main thread asks, and loads no operator. */
export const worksByCell = (step: Step): boolean => BY_CELL.includes(step.operator);
