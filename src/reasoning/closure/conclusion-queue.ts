import type { BoundRule } from './bound-rule.js';
import type { Relation } from './relation.js';

type Take = (
  rule: BoundRule,
  relation: Relation,
  subject: number,
  object: number,
  context: number,
) => void;

const LENGTH = 64;

/**
 * Holds a few conclusions back, in their order. Looking one up misses the cache, so the places of all
 * are read first in one tight loop, where the processor waits for many at once.
 */
export class ConclusionQueue {
  /** A trace of what was read ahead, without which the compiler would drop the reads. */
  touched = 0;
  private size = 0;
  private readonly rules: BoundRule[] = [];
  private readonly relations: Relation[] = [];
  /** Subject, object and context of each. */
  private readonly words = new Int32Array(3 * LENGTH);

  constructor(private readonly take: Take) {}

  push(rule: BoundRule, relation: Relation, subject: number, object: number, context: number) {
    const { size, words } = this;
    this.rules[size] = rule;
    this.relations[size] = relation;
    words[3 * size] = subject;
    words[3 * size + 1] = object;
    words[3 * size + 2] = context;
    if (++this.size === LENGTH) this.flush();
  }

  flush(): void {
    const { size, rules, relations, words } = this;
    this.size = 0;
    let touched = 0;
    for (let i = 0; i < size; i++)
      touched ^= relations[i].touch(words[3 * i], words[3 * i + 1], words[3 * i + 2]);
    this.touched = touched & 0xff;
    for (let i = 0; i < size; i++)
      this.take(rules[i], relations[i], words[3 * i], words[3 * i + 1], words[3 * i + 2]);
  }
}
