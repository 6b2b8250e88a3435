import { IdList } from '../memory/buffers.js';
import { dropRepeats, sortRows } from './sort.js';

/** Growable rows of three ids. */
export class RowList {
  private readonly lists = [new IdList(), new IdList(), new IdList()];

  /** With room for `rows` from the start. */
  constructor(rows = 0) {
    for (const list of this.lists) list.reserve(rows);
  }

  get size(): number {
    return this.lists[0].length;
  }

  push(first: number, second: number, third: number): void {
    const { lists } = this;
    lists[0].push(first);
    lists[1].push(second);
    lists[2].push(third);
  }

  append(columns: Uint32Array[]): void {
    this.lists.forEach((list, c) => list.append(columns[c]));
  }

  clear(): void {
    for (const list of this.lists) list.length = 0;
  }

  columns(): Uint32Array[] {
    return this.lists.map((list) => list.view());
  }

  /** Sorts the rows in place, and gives their columns. */
  sorted(): Uint32Array[] {
    const columns = this.columns();
    sortRows(columns);
    return columns;
  }

  /** Likewise, and drops repeats. */
  distinct(): Uint32Array[] {
    const columns = dropRepeats(this.sorted());
    for (const list of this.lists) list.length = columns[0].length;
    return columns;
  }
}
