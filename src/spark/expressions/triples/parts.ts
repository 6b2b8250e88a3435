/**
 * Taking triple terms apart and putting them together. Only the object can hold a space or another
 * triple term, so any term is a *head* of openings with their subjects and predicates, an *innermost*
 * term, and closings. Each function may repeat its arguments, and none fails on another kind of term.
 */
import { DEEPEST_TRIPLE_TERM } from '../../../rdf/term.js';
import { fail, type Sql, text } from '../../sql/text.js';
import { choose, rewrite } from '../syntax.js';
import { isIriSql, isNodeSql, isTripleTermSql } from '../term-parts.js';

const OPENING = String.raw`<<\( [^ ]++ [^ ]++ `;

/** Subject, predicate and object. They mean nothing unless it is a triple term. */
export const tripleParts = (term: Sql): Sql[] => [
  `split_part(${term}, ' ', 2)`,
  `split_part(${term}, ' ', 3)`,
  `regexp_extract(${term}, ${text(String.raw`(?s)^${OPENING}(.*) \)>>\z`)}, 1)`,
];

/** Empty unless it is a triple term. */
export const headOf = (term: Sql): Sql =>
  `IF(${isTripleTermSql(term)}, regexp_extract(${term}, ${text(`^(?:${OPENING})++`)}, 0), '')`;

export const innermostOf = (term: Sql): Sql =>
  `IF(${isTripleTermSql(term)}, ${rewrite(term, String.raw`^(?:${OPENING})++|(?: \)>>)++\z`, '')}, ${term})`;

/** An array of the blank nodes that the term is, or has at any depth. */
export function blankNodesIn(term: Sql): Sql {
  const words = `concat(split(${headOf(term)}, ' '), array(${innermostOf(term)}))`;
  return `filter(${words}, word -> startswith(word, '_'))`;
}

/** For parts that are known to make a triple. */
export const spellTriple = (subject: Sql, predicate: Sql, object: Sql): Sql =>
  `concat('<<( ', ${subject}, ' ', ${predicate}, ' ', ${object}, ' )>>')`;

/** NULL where the parts make no triple. */
export function tripleTermSql(subject: Sql, predicate: Sql, object: Sql): Sql {
  const tooDeep = `Triple terms may be nested at most ${DEEPEST_TRIPLE_TERM} levels deep`;
  return choose(
    [
      [`(${isNodeSql(subject)} AND ${isIriSql(predicate)}) IS NOT TRUE`, 'NULL'],
      [
        `endswith(${object}, repeat(' )>>', ${DEEPEST_TRIPLE_TERM}))`,
        fail('invalid', text(tooDeep)),
      ],
    ],
    spellTriple(subject, predicate, object),
  );
}
