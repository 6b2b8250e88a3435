import { Mark } from '../rules/rule.js';
import type { Relation } from './relation.js';

/**
 * Which terms the `owl:sameAs` links of one run connect, by union-find. A key that k individuals
 * share gives k² equalities at once, and transitivity would extend each by k more. So one whose
 * ends are connected already counts as a shortcut, and about 2k links remain.
 */
export class Equalities {
  private readonly parents = new Map<number, Map<number, number>>();

  constructor(readonly relation: Relation) {}

  /** The mark for a new equality that transitivity did not conclude. */
  markOf(subject: number, object: number, context: number): number {
    if (subject === object) return 0;
    if (!this.parents.has(context)) this.parents.set(context, new Map());
    const parents = this.parents.get(context)!;
    const [a, b] = [rootOf(parents, subject), rootOf(parents, object)];
    if (a !== b) {
      parents.set(Math.max(a, b), Math.min(a, b));
      return 0;
    }
    // Links must lead both ways.
    const reverse = this.relation.find(object, subject, context);
    return reverse >= 0 && !(this.relation.marks[reverse] & Mark.Shortcut) ? 0 : Mark.Shortcut;
  }

  clear(): void {
    this.parents.clear();
  }
}

function rootOf(parents: Map<number, number>, term: number): number {
  for (let parent; (parent = parents.get(term)) !== undefined; term = parent)
    parents.set(term, parents.get(parent) ?? parent);
  return term;
}
