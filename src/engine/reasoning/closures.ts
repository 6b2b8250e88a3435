import { QuadcubeError } from '../../runtime/errors.js';
import type { Pool } from '../pool/pool.js';
import type { Followed } from './followed.js';
import { KeptClosure } from './kept-closure.js';
import type { ClosureRequest } from './options.js';

/** Each cell that is asked for has a closure of its own. */
const MOST_KEPT = 64;

/** The closures of all datasets. Beyond the memory for indexes, those that were used longest ago go, but never the last. */
export class Closures {
  /** With their requests as JSON, in the order of their last use. */
  private readonly kept = new Map<KeptClosure, string>();

  constructor(private readonly pool: Pool) {}

  async use<Result>(
    followed: Followed,
    request: ClosureRequest,
    work: (closure: KeptClosure) => Promise<Result>,
  ): Promise<Result> {
    const key = JSON.stringify([request.regime, request.rules, request.merged, request.hasGraphs]);
    const closure: KeptClosure =
      [...this.kept].find(([one, its]) => one.followed === followed && its === key)?.[0] ??
      new KeptClosure(this.pool, followed, request, () => this.drop(closure));
    this.kept.delete(closure);
    this.kept.set(closure, key);
    try {
      return await work(closure);
    } catch (error) {
      throw namingRules(error, request);
    } finally {
      this.trim();
    }
  }

  private drop(closure: KeptClosure): void {
    closure.release();
    this.kept.delete(closure);
  }

  private trim(): void {
    const all = [...this.kept.keys()];
    let bytes = all.reduce((sum, closure) => sum + closure.bytes, 0);
    for (const closure of all) {
      const isOver = bytes > this.pool.memory.indexMemory || this.kept.size > MOST_KEPT;
      if (!closure.isIdle || !(closure.isUseless || (isOver && closure !== all.at(-1)))) continue;
      bytes -= closure.bytes;
      this.drop(closure);
    }
  }
}

/** A worker that is stopped cannot say what it was doing, so the rules that can run for ever are named here. */
function namingRules(error: unknown, { rules = [] }: ClosureRequest): unknown {
  if (!(error instanceof QuadcubeError && error.code === 'limit')) return error;
  if (error.message.includes('never ends')) return error;
  const names = rules.flatMap((text, i) => (/\bbind\s*\(/i.test(text) ? `rule ${i + 1}` : []));
  const suspects = names.length > 0 ? ` It may be that ${names.join(' or ')} never ends.` : '';
  return new QuadcubeError(
    'limit',
    `${error.message} It happened while working out what follows.${suspects}`,
  );
}
