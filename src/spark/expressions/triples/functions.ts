/** Functions on triple terms: https://www.w3.org/TR/sparql12-query/#func-triple-terms */
import { asTerm } from '../conversions.js';
import {
  ERROR,
  type Family,
  mayBe,
  termOperand,
  type Translation,
  type Translations,
} from '../operand.js';
import { bind, bindAll, when } from '../syntax.js';
import { isTripleTermSql } from '../term-parts.js';
import { tripleParts, tripleTermSql } from './parts.js';

function partAt(position: number, family?: Family): Translation {
  const part = (term: string) => when(isTripleTermSql(term), tripleParts(term)[position]);
  return ([operand]) =>
    mayBe(operand, 'triple') ? termOperand(bind(asTerm(operand), part), family) : ERROR;
}

export const tripleTranslations: Translations = {
  triple: (operands) =>
    termOperand(
      bindAll(operands.map(asTerm), ([s, p, o]) => tripleTermSql(s, p, o)),
      'triple',
    ),
  subject: partAt(0, 'resource'),
  predicate: partAt(1, 'resource'),
  object: partAt(2),
};
