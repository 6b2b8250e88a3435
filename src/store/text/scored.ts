/** Lists of literals with their scores, and the three ways to combine them. */
import { gallop } from '../../runtime/arrays/search.js';
import { checkBudget } from '../../runtime/budget.js';
import { NO_IDS, scratchIds } from '../../runtime/memory/buffers.js';

export interface Scored {
  /** Ascending. */
  literals: Uint32Array;
  scores: Float32Array;
}

export const NO_MATCH: Scored = { literals: NO_IDS, scores: new Float32Array(0) };

export function newScores(length: number): Float32Array {
  const { buffer, byteOffset } = scratchIds(length);
  return new Float32Array(buffer, byteOffset, length);
}

/** Those of `a`, with `b`'s scores added. `keeps` says which stay: those that `b` has, those that it lacks, or all. */
export function sift(a: Scored, b: Scored, keeps: 'shared' | 'own' | 'all'): Scored {
  checkBudget();
  const [literals, scores] = [scratchIds(a.literals.length), newScores(a.literals.length)];
  let size = 0;
  for (let i = 0, j = 0; i < a.literals.length; i++) {
    j = gallop(b.literals, a.literals[i], j, b.literals.length);
    const isShared = j < b.literals.length && b.literals[j] === a.literals[i];
    if (keeps === (isShared ? 'own' : 'shared')) continue;
    literals[size] = a.literals[i];
    scores[size++] = a.scores[i] + (isShared ? b.scores[j] : 0);
  }
  return { literals: literals.subarray(0, size), scores: scores.subarray(0, size) };
}

export function unite(a: Scored, b: Scored): Scored {
  checkBudget();
  if (a.literals.length === 0) return b;
  const most = a.literals.length + b.literals.length;
  const [literals, scores] = [scratchIds(most), newScores(most)];
  let size = 0;
  for (let i = 0, j = 0; i + j < most; size++) {
    const first = i < a.literals.length ? a.literals[i] : Infinity;
    const second = j < b.literals.length ? b.literals[j] : Infinity;
    literals[size] = Math.min(first, second);
    scores[size] = (first <= second ? a.scores[i++] : 0) + (second <= first ? b.scores[j++] : 0);
  }
  return { literals: literals.subarray(0, size), scores: scores.subarray(0, size) };
}
