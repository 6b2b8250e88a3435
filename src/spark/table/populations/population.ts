/**
 * What a measure counts, as one wide table on the cluster. A row is a `unit` in one cell, which its
 * codes identify. The table gains a column when a request first needs it, so later ones join nothing.
 */
import { Turns } from '../../../runtime/turns.js';
import type { Derivation } from '../../olap/outline/derivation.js';
import { sameTerms } from '../../sql/same-terms.js';
import type { Sql } from '../../sql/text.js';
import { storedNames, type Column, type WantedColumn } from '../values/column.js';
import { countUnits } from '../values/count-units.js';

export class Population {
  private readonly columns = new Map<string, Column>();
  private readonly widening = new Turns();

  private constructor(
    /** It has all columns so far. One that it replaces lasts as long as the requests that began before. */
    public view: string,
    /** How many units there are. */
    readonly size: number,
    /** Whether a unit is in several cells. */
    readonly repeats: boolean,
  ) {}

  static async of(entries: Sql, derivation: Derivation): Promise<Population> {
    const view = await derivation.keep(entries);
    const { units, fullest } = await countUnits(view, derivation.workspace);
    return new Population(view, units, fullest !== undefined);
  }

  /** A relation with one row for each unit. */
  units(...others: string[]): Sql {
    return `(SELECT ${this.repeats ? 'DISTINCT ' : ''}${['unit', ...others].join(', ')} FROM ${this.view})`;
  }

  /** For one that `widen` was given. */
  column<Own extends Column>({ key }: WantedColumn<Own>): Own {
    return this.columns.get(JSON.stringify(key)) as Own;
  }

  async widen(wanted: WantedColumn[], derivation: Derivation): Promise<void> {
    if (wanted.every((one) => this.column(one))) return;
    await this.widening.take(async () => {
      const added = new Map<string, Column>();
      const [items, joins]: Sql[][] = [['wide.*'], []];
      for (const one of wanted) {
        const key = JSON.stringify(one.key);
        if (this.columns.has(key) || added.has(key)) continue;
        const name = `c${this.columns.size + added.size}`;
        const { column, relation } = await one.derive(name);
        added.set(key, column);
        items.push(...storedNames(column));
        joins.push(
          `LEFT JOIN ${relation} of_${name} ON ${sameTerms(['wide.unit', `of_${name}.unit`])}`,
        );
      }
      if (added.size === 0) return;
      const narrow = this.view;
      this.view = await derivation.keep(
        `SELECT ${items.join(', ')} FROM ${narrow} wide ${joins.join('\n')}`,
      );
      derivation.release(narrow);
      derivation.count(added.size);
      for (const [key, column] of added) this.columns.set(key, column);
    }, derivation.workspace.signal);
  }
}
