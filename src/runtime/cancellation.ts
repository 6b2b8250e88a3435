/** How another thread stops the task of this one: it sets a flag in shared memory. */
import { QuadcubeError } from './errors.js';

let stopFlag: Int32Array = new Int32Array(1);

/** The task is to stop once `flag[0]` is set. */
export function watchStopFlag(flag: Int32Array): void {
  stopFlag = flag;
}

export const isStopRequested = (): boolean => Atomics.load(stopFlag, 0) !== 0;

export const stoppedError = (): QuadcubeError =>
  new QuadcubeError('cancelled', 'The work was stopped.');
