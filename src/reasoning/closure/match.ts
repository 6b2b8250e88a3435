/** The steps of a join. Each extends the rule's solution in place, and calls the next for each way to do so. */
import { checkBudget } from '../../runtime/budget.js';
import { Mark } from '../rules/rule.js';
import type { BoundComputation, BoundRule } from './bound-rule.js';
import { SEVERAL } from './context-order.js';
import type { Facts } from './facts.js';
import type { Relation } from './relation.js';
import { CONTEXT, OBJECT, SUBJECT, type RowIndex } from './row-index.js';

/** Is given the context in which the premises so far meet. */
export type Step = (context: number) => void;

/** A key with more rows than this is worth looking up in each context by itself. */
const FEW_ROWS = 16;

/** Binds the atom's subject and object to a row, and says whether that agrees with what is `bound`. */
function rowBinder(rule: BoundRule, position: number, bound: ReadonlySet<number>) {
  const { ids, rows } = rule;
  const { subject, predicate, object, skips } = rule.body[position];
  const hasSubject = bound.has(subject) || subject === predicate;
  const hasObject = bound.has(object) || object === predicate || object === subject;
  const hidden = skips | Mark.Deleted;
  return ({ words, marks }: Relation, row: number): boolean => {
    if (marks[row] & hidden) return false;
    if (!hasSubject) ids[subject] = words[4 * row];
    else if (ids[subject] !== words[4 * row]) return false;
    if (!hasObject) ids[object] = words[4 * row + 1];
    else if (ids[object] !== words[4 * row + 1]) return false;
    rows[position] = row;
    return true;
  };
}

/** Rows of one relation and one context. */
export interface Batch {
  relation: Relation;
  rows: Uint32Array;
}

/** Matches an atom with the rows of whichever batch is at hand. Their context has been met already. */
export function batchStep(
  facts: Facts,
  rule: BoundRule,
  position: number,
  bound: ReadonlySet<number>,
  batch: Batch,
  next: Step,
): Step {
  const bind = rowBinder(rule, position, bound);
  return (context) => {
    const { relation, rows } = batch;
    for (let i = 0; i < rows.length && !facts.isHalted; i++) {
      if ((++facts.steps & 0xfff) === 0) checkBudget();
      if (bind(relation, rows[i])) next(context);
    }
  };
}

/** Matches an atom with all that is known or, if `isOld`, with what was known before the last round. */
export function lookupStep(
  facts: Facts,
  rule: BoundRule,
  position: number,
  bound: ReadonlySet<number>,
  isOld: boolean,
  next: Step,
): Step {
  const { order } = facts;
  const { ids } = rule;
  const { subject, predicate, object, relation: constant } = rule.body[position];
  const columns = (bound.has(subject) ? SUBJECT : 0) | (bound.has(object) ? OBJECT : 0);
  const skips = columns === (SUBJECT | OBJECT) ? 0 : rule.body[position].skips;
  const bind = rowBinder(rule, position, bound);

  function walk(relation: Relation, index: RowIndex | undefined, row: number, context: number) {
    const end = isOld ? relation.oldEnd : relation.freshEnd;
    for (; row >= 0 && !facts.isHalted; row = index ? index.next[row] : row - 1) {
      if ((++facts.steps & 0xfff) === 0) checkBudget();
      if (row >= end || !bind(relation, row)) continue;
      const other = relation.words[4 * row + 2];
      const met = other === context ? context : order.meet(context, other);
      if (met === context || (met >= 0 && !facts.isConfined)) next(met);
      else if (met === SEVERAL) for (const one of order.meetings(context, other)) next(one);
    }
  }

  function search(relation: Relation, context: number) {
    const end = isOld ? relation.oldEnd : relation.freshEnd;
    if (end === 0) return;
    if (columns === 0) return walk(relation, undefined, end - 1, context);
    const isSingle = relation.context !== SEVERAL;
    const index = relation.index(isSingle ? columns | CONTEXT : columns, skips);
    const row = index.first(ids[subject], ids[object], relation.context);
    if (row < 0) return;
    const contexts = !isSingle && index.isLonger(row, FEW_ROWS) && order.overlapping(context);
    if (!contexts || !index.isLonger(row, contexts.length))
      return walk(relation, index, row, context);
    const narrow = relation.index(columns | CONTEXT, skips);
    for (let i = 0; i < contexts.length; i++)
      walk(relation, narrow, narrow.first(ids[subject], ids[object], contexts[i]), context);
  }

  if (constant) return (context) => search(constant, context);
  if (bound.has(predicate))
    return (context) => {
      const relation = facts.relations.get(ids[predicate]);
      if (relation) search(relation, context);
    };
  return (context) => {
    for (const relation of facts.relations.values()) {
      ids[predicate] = relation.predicate;
      search(relation, context);
    }
  };
}

/** A value that is an error is 0, as an unbound variable is: it matches nothing, and makes no triple. */
export function computeStep(
  { ids }: BoundRule,
  { binds, compute }: BoundComputation,
  bound: ReadonlySet<number>,
  next: Step,
): Step {
  if (binds === undefined) return (context) => void (compute(ids) && next(context));
  if (bound.has(binds)) return (context) => void (compute(ids) === ids[binds] && next(context));
  return (context) => {
    ids[binds] = compute(ids);
    next(context);
  };
}
