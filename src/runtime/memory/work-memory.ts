/**
 * Memory that a commit needs only while it runs. The C allocator keeps what is freed among blocks
 * that live on, so many buffers of middling size would stay resident for good. A very large one is
 * mapped by itself: it takes up only the pages that were touched, and goes back to the system whole.
 */
import { requestMemory } from './meter.js';
import { newIds, NO_IDS } from './buffers.js';

const SLAB_LENGTH = 1 << 24;
const WORTH_A_SLAB = 1 << 15;

let slab = NO_IDS;
const workspaces: Workspace[] = [];

/**
 * A zeroed column in shared memory, needed only until the commit ends. Long ones are cut from a
 * common slab.
 */
export function temporaryIds(length: number): Uint32Array {
  if (length < WORTH_A_SLAB || length > SLAB_LENGTH) return newIds(length, true);
  requestMemory(4 * length, true);
  if (length > slab.length) slab = new Uint32Array(new SharedArrayBuffer(4 * SLAB_LENGTH));
  const ids = slab.subarray(0, length);
  slab = slab.subarray(length);
  return ids;
}

/** A column that a thread uses again and again, since fresh memory costs more than most passes over it. */
export class Workspace {
  private ids = NO_IDS;

  constructor() {
    workspaces.push(this);
  }

  /** Not zeroed, and good until the next call. */
  take(length: number): Uint32Array {
    if (length > this.ids.length) this.ids = newIds(Math.max(length, 2 * this.ids.length));
    return this.ids.subarray(0, length);
  }

  release(): void {
    this.ids = NO_IDS;
  }
}

/** Leaves this thread's slab and workspaces to the next collection. */
export function releaseWorkMemory(): void {
  slab = NO_IDS;
  for (const workspace of workspaces) workspace.release();
}
