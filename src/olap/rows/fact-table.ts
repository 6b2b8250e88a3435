import type { IdList } from '../../runtime/memory/buffers.js';
import { RowList } from '../../runtime/arrays/row-list.js';
import { Run } from '../../store/quads/run.js';
import { bisect, gallop } from '../../runtime/arrays/search.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import type { Contexts } from '../cube/contexts.js';
import type { QuadBatch } from './quad-batches.js';

/** The rows up to which testing each is quicker than searching. */
const FEW_ROWS = 8;

/**
 * The triples of one property and the contexts that state them, as distinct rows sorted by key
 * (usually the subject), context and value. A lookup costs the lesser of the key's rows and the
 * contexts asked for, so a key that is described in every cell stays cheap.
 */
export class FactTable {
  readonly keys: Uint32Array;
  readonly contexts: Uint32Array;
  readonly values: Uint32Array;
  readonly size: number;
  private readonly run: Run;
  private inverted: FactTable | undefined;

  constructor(rows: RowList) {
    const columns = rows.distinct();
    [this.keys, this.contexts, this.values] = columns;
    this.run = new Run(this.keys, this.values, this.contexts, columns);
    this.size = this.keys.length;
  }

  /** Leaves out a graph whose context is `ABSENT`, and a quad whose `valueOf` is. */
  static read(
    batches: Iterable<QuadBatch>,
    contextOf: (graph: number) => number,
    valueOf?: (object: number) => number,
  ): FactTable {
    const rows = new RowList();
    let [graph, context] = [-1, ABSENT];
    for (const { subjects, objects, graphs } of batches) {
      for (let row = 0; row < subjects.length; row++) {
        if (graphs[row] !== graph) context = contextOf((graph = graphs[row]));
        if (context === ABSENT) continue;
        const value = valueOf ? valueOf(objects[row]) : objects[row];
        if (value !== ABSENT) rows.push(subjects[row], context, value);
      }
    }
    return new FactTable(rows);
  }

  static union(tables: FactTable[]): FactTable {
    const rows = new RowList();
    for (const { keys, contexts, values } of tables) rows.append([keys, contexts, values]);
    return new FactTable(rows);
  }

  /** The same facts with keys and values exchanged. */
  get inverse(): FactTable {
    if (!this.inverted) {
      const rows = new RowList();
      rows.append([this.values, this.contexts, this.keys]);
      this.inverted = new FactTable(rows);
    }
    return this.inverted;
  }

  hasKey(key: number): boolean {
    const row = this.run.seek(key);
    return row < this.size && this.keys[row] === key;
  }

  /** Whether the fact is in the knowledge of `context`, other than by what `except` states. */
  holds(key: number, value: number, context: number, all: Contexts, except = -1): boolean {
    const { keys, contexts, values } = this;
    let start = this.run.seek(key);
    const end = gallop(keys, key + 1, start, keys.length);
    if (end - start <= FEW_ROWS || end - start <= all.above(context).length) {
      for (let row = start; row < end; row++) {
        if (values[row] !== value || contexts[row] === except) continue;
        if (all.sees(context, contexts[row])) return true;
      }
      return false;
    }
    for (const stating of all.above(context)) {
      start = bisect(contexts, stating, start, end);
      const stop = gallop(contexts, stating + 1, start, end);
      const row = bisect(values, value, start, stop);
      if (row < stop && values[row] === value && stating !== except) return true;
    }
    return false;
  }

  /** Sets `rows` to the key's rows in the contexts `near(context)`, and perhaps others of its rows. */
  findRows(
    key: number,
    context: number,
    near: (context: number) => Uint32Array,
    rows: IdList,
  ): void {
    const { keys, contexts } = this;
    rows.length = 0;
    let row = this.run.seek(key);
    const end = gallop(keys, key + 1, row, keys.length);
    if (end - row <= FEW_ROWS || end - row <= near(context).length) {
      while (row < end) rows.push(row++);
      return;
    }
    for (const stating of near(context)) {
      row = bisect(contexts, stating, row, end);
      while (row < end && contexts[row] === stating) rows.push(row++);
    }
  }
}
