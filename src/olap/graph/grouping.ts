/** Who stands for whom in an abstraction. */
import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { IdSet } from '../rows/id-set.js';

export interface Grouping {
  scope: IdSet;
  /** All that have a group somewhere, and perhaps more. */
  candidates: IdSet;
  /** Sets `groups` to the individual's distinct groups in the module `graph`. */
  find(individual: number, graph: number, groups: IdList): void;
  /** Whether a term is a group, as an earlier step may have left it. */
  isGroup(term: number): boolean;
  /** Whether the step removes all triples of a subject, which then need no rewriting. */
  goes?(subject: number, graph: number): boolean;
}

/** Finds what takes the place of a triple's ends. */
export class Replacer {
  readonly subjects = new IdList();
  readonly objects = new IdList();
  /** Of the last triple. */
  isSubjectReplaced = false;

  constructor(private readonly grouping: Grouping) {}

  /** Fills `subjects` and `objects`, and says whether either end has a group. */
  replace(subject: number, object: number, graph: number, keepsObject = false): boolean {
    const { subjects, objects } = this;
    this.isSubjectReplaced = this.find(subject, graph, subjects, true);
    const mayReplace = !keepsObject && !this.grouping.goes?.(subject, graph);
    const isObjectReplaced = this.find(object, graph, objects, mayReplace);
    if (subjects.length + objects.length > 2) checkBudget();
    return isObjectReplaced || this.isSubjectReplaced;
  }

  private find(term: number, graph: number, replacements: IdList, may: boolean): boolean {
    const { grouping } = this;
    replacements.length = 0;
    if (may && grouping.candidates.has(term)) grouping.find(term, graph, replacements);
    if (replacements.length > 0) return true;
    replacements.push(term);
    return false;
  }
}
