/** Has the workers rehearse (`query/rehearsal.ts`) while nobody wants anything of them. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Lane } from './lane.js';

/** How long the pool must have had no work. A client that sends one request after another leaves less. */
const QUIET_MS = 100;

export interface Stage {
  /** The milliseconds since the pool last had other work. */
  quietFor(): number;
  /** Resolves to whether the worker has more steps to take. */
  step(lane: Lane): Promise<boolean>;
}

/** The first worker gets every request that finds it free, so it goes first, and leaves the others free. */
export async function rehearse([first, ...others]: Lane[], stage: Stage): Promise<void> {
  async function inSteps(lane: Lane): Promise<void> {
    do {
      while (stage.quietFor() < QUIET_MS) await sleep(QUIET_MS, undefined, { ref: false });
    } while (await stage.step(lane));
  }
  await inSteps(first);
  await Promise.all(others.map(inSteps));
}
