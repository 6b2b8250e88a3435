import { checkBudget } from '../../runtime/budget.js';
import { IdList, newIds, repeat } from '../../runtime/memory/buffers.js';
import type { Fragment } from '../../store/change/fragment.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermTable } from '../../store/dictionary/term-table.js';

/** Quads to add or remove, as columns of subjects, predicates, objects and graphs. */
export class Quads {
  readonly columns = [new IdList(), new IdList(), new IdList(), new IdList()];

  append(columns: Uint32Array[]): void {
    this.columns.forEach((list, c) => list.append(columns[c]));
  }

  /** What a reader added to a fragment, all of whose terms are its own. */
  appendFragment({ terms, added }: Fragment, dictionary: Dictionary): void {
    checkBudget();
    const own = new TermTable(terms);
    const ids = newIds(own.count).map((_, i) =>
      dictionary.overlay.adopt(own, i, dictionary.layers),
    );
    const idOf = (id: number) => id && ids[id - own.firstId];
    added.predicates.forEach((predicate, i) => {
      const [subjects, objects, graphs] = added.columns.map((column) =>
        column.subarray(added.starts[i], added.starts[i + 1]).map(idOf),
      );
      this.append([subjects, repeat(idOf(predicate), subjects.length), objects, graphs]);
    });
  }
}
