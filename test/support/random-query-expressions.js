/**
 * Random expressions as sparqljs trees. `maker` is a `PatternMaker`, and `names` are the variables
 * in scope, which an expression mostly keeps to.
 */
import { DataFactory } from 'n3';
import { Wildcard } from 'sparqljs';
import { INTEGERS, PREDICATES } from './random-query-data.js';

export const operation = (operator, ...args) => ({ type: 'operation', operator, args });

export const COMPARISONS = ['=', '!=', '<', '>', '<=', '>='];

export function variableFrom(maker, names) {
  const { dice } = maker;
  return names.length > 0 && dice.chance(0.85)
    ? DataFactory.variable(dice.pick(names))
    : maker.variable();
}

/** Stands only where its spelling cannot matter, or where the oracle sees that it does. */
function randomArithmetic(maker, names) {
  const { dice } = maker;
  const right = dice.chance(0.6) ? dice.pick(INTEGERS) : variableFrom(maker, names);
  return operation(dice.pick(['+', '-']), variableFrom(maker, names), right);
}

export function randomCondition(maker, names, depth) {
  const { dice } = maker;
  const variable = () => variableFrom(maker, names);
  const constant = () => maker.constant();
  const operand = () => (dice.chance(0.5) ? variable() : constant());
  const either = (a, b) => (dice.chance(0.8) ? [a, b] : [b, a]);
  const inner = () => randomCondition(maker, names, depth - dice.between(0, 1));
  const deep = depth > 0 ? 1 : 0;
  if (maker.hasTripleTerms && dice.chance(0.1))
    return operation(dice.pick(['istriple', 'haslang', 'haslangdir']), variable());
  return dice.weighted(
    [3, () => operation(dice.pick(['=', '=', '!=', 'sameterm']), variable(), variable())],
    [
      3,
      () => operation(dice.pick(['=', '=', '!=', 'sameterm']), ...either(variable(), constant())),
    ],
    [2, () => operation(dice.pick(COMPARISONS), ...either(variable(), dice.pick(INTEGERS)))],
    [2, () => operation(dice.pick(COMPARISONS), randomValue(maker, names, 0), operand())],
    [1.5, () => operation('bound', variable())],
    [2, () => operation('!', operation('bound', variable()))],
    [1.5, () => operation(dice.pick(['isiri', 'isblank', 'isliteral', 'isnumeric']), variable())],
    [1, () => operation(dice.pick(['in', 'notin']), variable(), dice.several(0, 3, operand))],
    [0.5, operand],
    [1, () => operation('!', inner())],
    [1 + 2 * deep, () => operation(dice.pick(['||', '||', '&&']), inner(), inner())],
    [6 * deep, () => operation(dice.pick(['exists', 'notexists']), maker.group(depth - 1))],
  );
}

export function randomValue(maker, names, depth) {
  const { dice } = maker;
  const variable = () => variableFrom(maker, names);
  const operand = () => (dice.chance(0.6) ? variable() : maker.constant());
  if (maker.hasTripleTerms && dice.chance(0.3)) {
    return dice.weighted(
      [3, () => operation(dice.pick(['subject', 'predicate', 'object', 'langdir']), variable())],
      [1, () => operation('triple', variable(), dice.pick([...PREDICATES, variable()]), operand())],
      [1, () => maker.tripleTerm(variable)],
    );
  }
  return dice.weighted(
    [4, variable],
    [2, () => maker.constant()],
    [2, () => randomArithmetic(maker, names)],
    [1.5, () => operation('coalesce', variable(), operand())],
    [1.5, () => operation(dice.pick(['str', 'str', 'lang', 'datatype']), variable())],
    [1, () => operation('if', randomCondition(maker, names, depth), operand(), operand())],
    [1 + 2 * Math.sign(depth), () => randomCondition(maker, names, depth)],
  );
}

export function randomAggregate(maker, names) {
  const { dice } = maker;
  const aggregate = (aggregation, expression) => ({
    type: 'aggregate',
    aggregation,
    expression,
    distinct: dice.chance(0.25),
  });
  const variable = () => variableFrom(maker, names);
  const argument = () => (dice.chance(0.8) ? variable() : randomValue(maker, names, 0));
  const concatenation = () => ({
    ...aggregate('group_concat', operation('str', variable())),
    separator: dice.pick([' ', '', '--']),
  });
  return dice.weighted(
    [3, () => aggregate('count', new Wildcard())],
    [3, () => aggregate('count', argument())],
    [2.5, () => aggregate(dice.pick(['sum', 'sum', 'avg']), argument())],
    [2.5, () => aggregate(dice.pick(['min', 'max']), variable())],
    [0.7, () => operation('strlen', concatenation())],
  );
}
