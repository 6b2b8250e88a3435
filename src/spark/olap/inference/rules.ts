/** The rules of `infer`. Each takes relations of facts, and selects conclusions `(s, p, o, c)`. */
import { TYPE } from '../../../olap/cube/vocabulary.js';
import { isNodeSql } from '../../expressions/term-parts.js';
import { text, type Sql } from '../../sql/text.js';
import type { Axioms } from './axioms.js';
import { meet, type ContextTables } from './contexts.js';

/** All rules but that of chains, in one join. */
export function applyAxioms(facts: Sql, { view }: Axioms, contexts: ContextTables): Sql {
  const axioms = `(SELECT * FROM ${view} WHERE second IS NULL)`;
  const keys = `IF(p = ${text(TYPE)}, array(p, concat(p, o)), array(p))`;
  const keyed = `(SELECT * FROM (SELECT s, o, c, explode(${keys}) AS key FROM ${facts})
    SEMI JOIN ${axioms} USING (key))`;
  return `SELECT IF(rule = 'range', o, s) AS s,
      IF(rule = 'subPropertyOf', stated, ${text(TYPE)}) AS p,
      IF(rule = 'subPropertyOf', o, stated) AS o, c
    FROM ${meet(keyed, axioms, 's, o, rule, stated', contexts)}
    WHERE rule <> 'range' OR ${isNodeSql('o')}`;
}

/** Selects `(key, start, stated, c)`: chains that wait for a triple whose predicate and subject are `key`. */
export function beginChains(facts: Sql, { view }: Axioms, contexts: ContextTables): Sql {
  const keyed = `(SELECT p AS key, s, o, c FROM ${facts})`;
  const chains = `(SELECT * FROM ${view} WHERE second IS NOT NULL)`;
  return `SELECT * FROM ${meet(keyed, chains, `concat(second, ' ', o) AS key, s AS start, stated`, contexts)}`;
}

export function endChains(begun: Sql, facts: Sql, contexts: ContextTables): Sql {
  const keyed = `(SELECT concat(p, ' ', s) AS key, o, c FROM ${facts})`;
  return `SELECT * FROM ${meet(begun, keyed, 'start AS s, stated AS p, o', contexts)}`;
}
