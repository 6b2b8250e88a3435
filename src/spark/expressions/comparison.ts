/** Equality and order of values: https://www.w3.org/TR/sparql11-query/#OperatorMapping */
import { Kind } from '../../rdf/kind.js';
import type { Sql } from '../sql/text.js';
import { asNumber, asPlainText, asTerm, asTruth, isPresent } from './conversions.js';
import {
  booleanKey,
  constantKey,
  keyStruct,
  NUMBER_RANK,
  numberKey,
  temporalRank,
  VALUE_FAMILIES,
  valueCases,
  type ValueFamily,
} from './keys.js';
import {
  booleanOperand,
  familyOf,
  mayBe,
  type Operand,
  termOperand,
  type Translation,
  type Translations,
} from './operand.js';
import { compareNatively, type Operator, quickCases, stringsCase } from './quick-comparison.js';
import { bind, bindAll, type Case, choose, lambda, matches, when } from './syntax.js';
import { VALUE_TERMS } from './term-forms.js';
import { isPlainSql, isTripleTermSql, isTypedSql } from './term-parts.js';
import { equalsPartByPart } from './triples/equality.js';

/** No time zone is further than this from UTC. */
const ZONE_REACH_SECONDS = 14 * 3600;

/** Compares two keys of the given families. NULL if either is. */
export function compareKeys(operator: Operator, a: Sql, b: Sql, families: ValueFamily[]): Sql {
  const [x, y] = [`${a}.number`, `${b}.number`];
  const kind = `greatest(${a}.detail, ${b}.detail)`;
  const hangsOnZone = `${a}.rank NOT IN (${temporalRank('dateTime')}, ${NUMBER_RANK}) AND ${a}.detail <> ${b}.detail AND abs(${x} - ${y}) <= ${ZONE_REACH_SECONDS}`;
  const partsDisagree = `${a}.rank = ${temporalRank('duration')} AND (${x} < ${y} AND ${a}.rest > ${b}.rest OR ${x} > ${y} AND ${a}.rest < ${b}.rest)`;
  const numbers = families.includes('number');
  return choose(
    [
      [`${a} IS NULL OR ${b} IS NULL`, 'NULL'],
      [`${a}.rank <> ${b}.rank`, operator === '=' ? 'false' : 'NULL'],
      numbers && [`isnan(${x}) OR isnan(${y})`, 'false'],
      numbers && [`${kind} = ${Kind.Float}`, `float(${x}) ${operator} float(${y})`],
      families.includes('moment') && [hangsOnZone, 'NULL'],
      families.includes('duration') && operator !== '=' && [partsDisagree, 'NULL'],
      [`${x} = ${y} AND ${kind} < ${Kind.Double}`, `${a}.rest ${operator} ${b}.rest`],
    ],
    `${x} ${operator} ${y}`,
  );
}

/** NULL unless the operand is of one of the families, of which it may be. */
export function keyOf(operand: Operand, families: ValueFamily[]): Sql {
  if (operand.type === 'term') return choose(valueCases(operand.sql, families, keyStruct));
  if (operand.type === 'boolean')
    return when(isPresent(operand), keyStruct(booleanKey(operand.sql)));
  const key = operand.type === 'constant' && operand.value && constantKey(operand.value);
  return key ? keyStruct(key) : bind(asNumber(operand), numberKey);
}

/** What `use` makes of the keys of both operands. */
function withKeys([a, b]: Operand[], families: ValueFamily[], use: (x: Sql, y: Sql) => Sql): Sql {
  if (a.type !== 'term' || b.type !== 'term')
    return bindAll([keyOf(a, families), keyOf(b, families)], ([x, y]) => use(x, y));
  // Reading a term is most of the SQL, so it is written once for both.
  const read = lambda((term) => choose(valueCases(term, families, keyStruct)));
  return bind(`transform(array(${a.sql}, ${b.sql}), ${read})`, (keys) =>
    use(`${keys}[0]`, `${keys}[1]`),
  );
}

const sharedFamilies = (a: Operand, b: Operand): ValueFamily[] =>
  VALUE_FAMILIES.filter((family) => mayBe(a, family) && mayBe(b, family));

/** Whether the operand is a literal of an unknown datatype, or an ill-typed one. */
function isUnread(operand: Operand, lacksValue?: Sql): Sql {
  if (operand.type !== 'term' || operand.family) return String(familyOf(operand) === 'other');
  return `(${isTypedSql(operand.sql)} AND ${lacksValue ?? `NOT ${matches(operand.sql, VALUE_TERMS)}`})`;
}

/** Whether the operand is a literal without a language. */
function hasDatatype(operand: Operand): Sql {
  if (operand.type === 'term') return `(${isTypedSql(operand.sql)} OR ${isPlainSql(operand.sql)})`;
  return String(!isOnlyItself(operand) && familyOf(operand) !== 'triple');
}

/** Whether the operand is known to equal no other term, and to be comparable with all. */
export const isOnlyItself = (operand: Operand): boolean =>
  familyOf(operand) === 'resource' ||
  (operand.type === 'constant' &&
    (operand.value?.kind === Kind.LangString || operand.value?.kind === Kind.DirLangString));

const sameTerm = (a: Operand, b: Operand): Sql => `(${asTerm(a)} = ${asTerm(b)})`;

/** For two operands that are not values of one family. */
function equalsAsTerms(a: Operand, b: Operand, unread = [isUnread(a), isUnread(b)]): Sql {
  // A literal that we cannot read might have the value of any other typed literal.
  const isUndecided = `(${unread[0]} AND ${hasDatatype(b)} OR ${unread[1]} AND ${hasDatatype(a)})`;
  const isValue = [a, b].some((operand) => VALUE_FAMILIES.some((f) => familyOf(operand) === f));
  const isSame = isValue ? `(NOT ${isPresent(a)} OR NOT ${isPresent(b)})` : sameTerm(a, b);
  // In a filter Spark reads NULL as false, and is left with a test that it can push into a scan.
  return `(${isSame} OR ${isUndecided} AND NULL)`;
}

/** For operands that are not both triple terms. */
function equalsAsValues(a: Operand, b: Operand): Sql {
  const families = sharedFamilies(a, b);
  if (families.length === 0) return equalsAsTerms(a, b);
  return withKeys([a, b], families, (x, y) => {
    const readsAll = families.length === VALUE_FAMILIES.length;
    const unread = readsAll
      ? [isUnread(a, `${x} IS NULL`), isUnread(b, `${y} IS NULL`)]
      : undefined;
    const areValues = `${x} IS NOT NULL AND ${y} IS NOT NULL`;
    return `IF(${areValues}, ${compareKeys('=', x, y, families)}, ${equalsAsTerms(a, b, unread)})`;
  });
}

function equals(a: Operand, b: Operand): Sql {
  const native = compareNatively('=', a, b);
  if (native) return native;
  if (isOnlyItself(a) || isOnlyItself(b)) return sameTerm(a, b);
  const mayBeTriples = mayBe(a, 'triple') && mayBe(b, 'triple');
  if (!mayBeTriples && sharedFamilies(a, b).length === 0) return equalsAsTerms(a, b);

  const general = mayBeTriples
    ? bindAll([a, b].map(asTerm), ([first, second]) =>
        equalsPartByPart(first, second, (x, y) => equalsAsValues(termOperand(x), termOperand(y))),
      )
    : equalsAsValues(a, b);
  const untyped: Case = a.type === 'term' &&
    b.type === 'term' && [
      `NOT (${isTypedSql(a.sql)} OR ${isTypedSql(b.sql)} OR ${isTripleTermSql(a.sql)})`,
      sameTerm(a, b),
    ];
  return choose([untyped, ...quickCases('=', a, b)], general);
}

function relation(operator: Operator): Translation {
  return ([a, b]) => {
    const native = compareNatively(operator, a, b);
    if (native) return booleanOperand(native);
    const families = sharedFamilies(a, b);
    if (families.length === 0)
      return booleanOperand(`(${asPlainText(a)} ${operator} ${asPlainText(b)})`);
    const general = withKeys([a, b], families, (x, y) => compareKeys(operator, x, y, families));
    return booleanOperand(
      choose([stringsCase(operator, a, b), ...quickCases(operator, a, b)], general),
    );
  };
}

export const comparisonTranslations: Translations = {
  '!': ([operand]) => booleanOperand(`(NOT ${asTruth(operand)})`),
  '=': ([a, b]) => booleanOperand(equals(a, b)),
  '!=': ([a, b]) => booleanOperand(`(NOT ${equals(a, b)})`),
  '<': relation('<'),
  '>': relation('>'),
  '<=': relation('<='),
  '>=': relation('>='),
  sameterm: ([a, b]) => booleanOperand(sameTerm(a, b)),
};
