/** A measure's values in the form that its function takes, so that a table parses no term. */
import type { Term } from '../../../rdf/term.js';
import { isNumberSql } from '../../expressions/numbers/numbers.js';
import { orderKeysSql } from '../../expressions/order.js';
import { matches } from '../../expressions/syntax.js';
import type { Derivation } from '../../olap/outline/derivation.js';
import { termSet } from '../../olap/tables.js';
import { sameTerms } from '../../sql/same-terms.js';
import type { Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { newColumn, type Column, type NewColumn } from './column.js';
import { countUnits } from './count-units.js';
import { layoutOf, limbsOf, NUMBER_PROFILE, type Layout, type NumberProfile } from './limbs.js';

/** `terms` has the field `t`, `numbers` the limbs `n0, n1, …`, and `ranks` the `r` that sorts as ORDER BY does. */
export type Form = 'terms' | 'numbers' | 'ranks';

export interface ValueColumn extends Column {
  /** How many values there are. */
  count: number;
  /** A unit that has several, if `isList`. */
  fullest?: Term;
  /** A value that is no number, and its unit. */
  stray?: { unit: Term; t: Term };
  layout?: Layout;
  /** The view of `(r, t)` and, if it is small, its rows. */
  ranking?: { view: string; terms?: Map<number, Term> };
}

/** The distinct values up to which Node holds them all. Of more, a table fetches those that it shows. */
const MOST_HELD = 20_000;

/** `values` is a relation `(unit, t)` that is cheap to read again. No row of a table has a value more often than it does. */
export async function valueColumn(
  name: string,
  form: Form,
  values: Sql,
  derivation: Derivation,
): Promise<NewColumn<ValueColumn>> {
  const { workspace } = derivation;
  const { rows: count, fullest } = await countUnits(values, workspace);
  const known = { name, isList: fullest !== undefined, count, fullest };
  if (form === 'terms') return newColumn(known, { t: 't' }, values);

  const distinct = `(SELECT DISTINCT t FROM ${values})`;
  const [profile] = await workspace.rows<NumberProfile & { terms: number; strays: number }>(
    `SELECT count(*) AS terms, count_if(NOT ${isNumberSql('t')}) AS strays, ${NUMBER_PROFILE} FROM ${distinct}`,
  );
  const stray = profile.strays > 0 ? await findStray(values, workspace) : undefined;
  if (form === 'numbers') {
    // A table that needs the column is refused.
    if (stray) return newColumn({ ...known, stray }, { n0: '0' }, values);
    const layout = layoutOf(profile, count);
    return newColumn({ ...known, layout }, limbsOf(layout), values);
  }
  // These numbers rise from each partition of the sorted rows to the next.
  const ranks = await derivation.keep(`SELECT monotonically_increasing_id() AS r, t
    FROM (SELECT t FROM ${distinct} ORDER BY ${orderKeysSql('t').join(', ')}, t)`);
  const terms = profile.terms > MOST_HELD ? undefined : await fetchTerms(ranks, 'true', workspace);
  const ranked = `(SELECT unit, r FROM ${values} v JOIN ${ranks} k ON ${sameTerms(['v.t', 'k.t'])})`;
  return newColumn({ ...known, stray, ranking: { view: ranks, terms } }, { r: 'r' }, ranked);
}

/** A column that a few words made text is full of texts such as "12", which would not show the cause. */
async function findStray(values: Sql, workspace: Workspace): Promise<ValueColumn['stray']> {
  const [stray] = await workspace.rows<{ unit: Term; t: Term }>(
    `SELECT unit, t FROM ${values} WHERE NOT ${isNumberSql('t')}
    ORDER BY ${matches('t', String.raw`^"-?[\d.]+"$`)}, unit, t LIMIT 1`,
  );
  return stray;
}

/** The terms that have these ranks, and perhaps others. */
export async function termsAt(
  { ranking }: ValueColumn,
  ranks: number[],
  workspace: Workspace,
): Promise<Map<number, Term>> {
  const { view, terms } = ranking!;
  if (terms) return terms;
  return fetchTerms(view, `string(r) IN ${await termSet(ranks.map(String), workspace)}`, workspace);
}

async function fetchTerms(view: string, condition: Sql, workspace: Workspace) {
  const rows = await workspace.rows<{ r: number; t: Term }>(
    `SELECT r, t FROM ${view} WHERE ${condition}`,
  );
  return new Map(rows.map(({ r, t }) => [r, t]));
}
