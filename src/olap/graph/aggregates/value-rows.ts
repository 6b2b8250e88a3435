/** The values that one aggregate is about to see, by the subject and module that they end up in. */
import { checkBudget } from '../../../runtime/budget.js';
import { IdList } from '../../../runtime/memory/buffers.js';
import { sortRows } from '../../../runtime/arrays/sort.js';

/** A row's role is one of these kinds, plus any of the flags below. */
export const Role = {
  Value: 0,
  /** The same triple again, from one more source cell. */
  Repeat: 1,
  /** A value that a partial result accounts for. */
  Covered: 2,
  Partial: 3,
  /** The result of an earlier step. */
  Result: 4,
} as const;

export const kindOf = (role: number): number => role & 7;

/** The quad is there as the row has it. Any other row stands for a quad that is yet to be added. */
export const STORED = 8;
/** The row makes its subject one whose values are aggregated. */
export const CHOSEN = 16;

export interface ValueColumns {
  subjects: Uint32Array;
  graphs: Uint32Array;
  /** The fact or the partial result, if other modules have it too. Otherwise 0. */
  shared: Uint32Array;
  roles: Uint32Array;
  values: Uint32Array;
}

export class ValueRows {
  private readonly lists = Array.from({ length: 5 }, () => new IdList());

  push(subject: number, graph: number, shared: number, role: number, value: number): void {
    const { lists } = this;
    lists[0].push(subject);
    lists[1].push(graph);
    lists[2].push(shared);
    lists[3].push(role);
    lists[4].push(value);
  }

  /** Visits each range `[from, to)` of sorted rows that share subject and graph, and forgets the rows. */
  drain(visit: (columns: ValueColumns, from: number, to: number) => void): void {
    const sorted = this.lists.map((list) => list.view());
    sortRows(sorted);
    const [subjects, graphs, shared, roles, values] = sorted;
    const columns = { subjects, graphs, shared, roles, values };
    for (let from = 0, to = 1; from < subjects.length; to++) {
      if ((to & 0xfff) === 0) checkBudget();
      if (to < subjects.length && subjects[to] === subjects[from] && graphs[to] === graphs[from])
        continue;
      visit(columns, from, to);
      from = to;
    }
    for (const list of this.lists) list.length = 0;
  }
}
