/** The keys by which terms are sorted, and joined on `=`. */
import { Kind } from '../../rdf/kind.js';
import type { Sql } from '../sql/text.js';
import {
  type Key,
  keyStruct,
  NUMBER_RANK,
  sortableDigits,
  VALUE_FAMILIES,
  valueCases,
} from './keys.js';
import { isFiniteSql, printedDecimal } from './numbers/double-digits.js';
import { toFloat } from './numbers/numbers.js';
import { bind, choose, struct, when } from './syntax.js';
import { headOf, innermostOf } from './triples/parts.js';
import {
  hasDirectionSql,
  inside,
  isBlankSql,
  isIriSql,
  isPlainSql,
  isTypedSql,
  lexicalOf,
} from './term-parts.js';

/** Among the exact numbers that round to it, a double takes the place of its printed digits. */
function sortableDouble(double: Sql): Sql {
  const digits = bind(printedDecimal(double), (printed) =>
    sortableDigits(`${printed}.units`, `${printed}.scale`),
  );
  return choose([[isFiniteSql(double), digits]], `IF(${double} > 0, 'z', 'a')`);
}

/** Spark puts NaN last, so it gets a rank before the other numbers'. */
function numberOrder({ number, rest, detail }: Key): Sql {
  return bind(number, (double) =>
    keyStruct({
      rank: `IF(isnan(${double}), ${NUMBER_RANK}, ${NUMBER_RANK + 1})`,
      number: `${double} + 0D`,
      rest: `IF(${detail} < ${Kind.Float}, ${rest}, ${sortableDouble(double)})`,
      detail: "''",
    }),
  );
}

/** Of a term that is no triple term. */
function atomOrder(term: Sql): Sql {
  const byText = (rank: Sql | Kind, rest: Sql, detail: Sql = "''") =>
    keyStruct({ rank, number: '0D', rest, detail });
  const byValue = valueCases(term, VALUE_FAMILIES, (key, family) =>
    family === 'number' ? numberOrder(key) : keyStruct({ ...key, detail: "''" }),
  );
  const rankOfText = choose(
    [
      [isPlainSql(term), `${Kind.String}`],
      [isTypedSql(term), `${Kind.OtherLiteral}`],
      [hasDirectionSql(term), `${Kind.DirLangString}`],
    ],
    `${Kind.LangString}`,
  );
  const ofText = byText(rankOfText, lexicalOf(term), term);
  return choose(
    [
      [isIriSql(term), byText(Kind.Iri, inside(term))],
      [isBlankSql(term), byText(Kind.BlankNode, term)],
    ],
    `coalesce(${choose([[isTypedSql(term), choose(byValue)]])}, ${ofText})`,
  );
}

/** A struct that sorts as the term does in ORDER BY, MIN and MAX. NULL for an unbound one. */
export function orderKey(term: Sql): Sql {
  // Without its brackets an IRI sorts before those that it begins, and by `~` after blank nodes.
  const head = `translate(replace(${headOf(term)}, '<<( ', ''), '<>', '~')`;
  return when(`${term} IS NOT NULL`, struct({ head, atom: bind(innermostOf(term), atomOrder) }));
}

/** Keys that give SPARQL's order if all are ASC NULLS FIRST, and its reverse if all are DESC NULLS LAST. */
export const orderKeysSql = (term: Sql): Sql[] => [bind(term, orderKey)];

/**
 * A string that is the same for any two terms that `=` calls equal, and for few others. A float
 * equals every decimal that rounds to it, so no key for numbers can be finer than a float.
 */
export const valueKeySql = (column: Sql): Sql =>
  bind(column, (term) => `concat(${headOf(term)}, ${bind(innermostOf(term), atomValueKey)})`);

function atomValueKey(term: Sql): Sql {
  const byValue = valueCases(term, VALUE_FAMILIES, ({ rank, number, rest }, family) =>
    family === 'number'
      ? `string(${toFloat(number)} + 0D)`
      : `concat(${rank}, ' ', ${number}, ' ', ${rest})`,
  );
  return choose([[`NOT ${isTypedSql(term)}`, term], ...byValue], term);
}
