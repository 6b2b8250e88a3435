/** Turns conditions such as `?a = ?b` and `?a IN (…)` into joins, where value and term equality agree. */
import { comparesByValue } from '../../rdf/kind.js';
import { checkBudget } from '../../runtime/budget.js';
import { objectKinds } from '../../store/indexes/object-kinds.js';
import type { Offer } from '../access/access-path.js';
import { isVariable, type Expression, type Operand, type Variable } from '../algebra/algebra.js';
import { mentionedVariables } from '../algebra/variables.js';
import { isCall } from './conditions.js';
import { variablesOf, type Conjunction, type QuadPattern } from './conjunction.js';
import type { Pipeline } from './pipeline.js';

const POSITIONS = ['subject', 'predicate', 'object'] as const;

export function operandOf(expression: Expression): Operand | undefined {
  if (expression.type === 'term') return expression.term;
  return expression.type === 'variable' ? expression.variable : undefined;
}

/**
 * Rewrites the conjunction in place, and settles the conditions that it absorbs. Returns the
 * variables that no pattern binds any more, each with the operand whose value it takes. `claimed` has
 * the offers for the patterns that an access path has taken out of the conjunction.
 */
export function absorbEqualities(
  conjunction: Conjunction,
  pipeline: Pipeline,
  claimed: Offer[],
): Map<Variable, Operand> {
  const aliases = new Map<Variable, Operand>();
  const resolve = (operand: Operand): Operand => {
    const target = isVariable(operand) ? aliases.get(operand) : undefined;
    if (target === undefined) return operand;
    const last = resolve(target);
    aliases.set(operand as Variable, last);
    return last;
  };
  let users: Map<Operand, QuadPattern[]> | undefined;
  const quadsWith = (operand: Operand) =>
    (users ??= quadsByVariable(conjunction)).get(operand) ?? [];
  const isMatched = (operand: Operand): operand is Variable => quadsWith(operand).length > 0;
  const isBoundHere = (operand: Operand): operand is Variable =>
    isMatched(operand) || claimed.some(({ variables }) => variables.includes(operand as Variable));
  const isMentionedByOthers = (variable: Variable) => {
    pipeline.planning.spend(5 * conjunction.others.length);
    return conjunction.others.some((other) => mentionedVariables(other).has(variable));
  };
  const isReplaceable = (operand: Operand): operand is Variable =>
    isMatched(operand) &&
    !pipeline.mayBind(operand) &&
    !claimed.some(
      ({ needs, variables }) => needs.includes(operand) || variables.includes(operand),
    ) &&
    !quadsWith(operand).some(({ graph }) => graph.name === operand) &&
    !isMentionedByOthers(operand);
  const isKnown = (operand: Operand) =>
    !isVariable(operand) || isBoundHere(operand) || pipeline.certain.has(operand);

  const sidesOf = (expression: Expression): Operand[] | undefined => {
    checkBudget();
    if (!isCall(expression, '=', 'sameterm')) return undefined;
    const sides = expression.operands.flatMap((operand) => operandOf(operand) ?? []).map(resolve);
    if (sides.length < 2 || !sides.every(isKnown)) return undefined;
    return expression.name === 'sameterm' ||
      sides.some((side) => equalsOnlyItself(side, quadsWith(side), pipeline))
      ? sides
      : undefined;
  };

  for (const condition of pipeline.pending) {
    const { expression } = condition;
    const choices = (isCall(expression, '||') ? expression.operands : [expression]).map(sidesOf);
    if (choices.length === 0 || !choices.every((sides) => sides !== undefined)) continue;

    const replaced = choices.length === 1 ? choices[0].findLast(isReplaceable) : undefined;
    const kept = choices[0].find((side) => side !== replaced);
    if (replaced && kept) {
      aliases.set(replaced, kept);
      pipeline.planning.spend(5 * quadsWith(replaced).length);
      for (const quad of quadsWith(replaced)) {
        for (const position of POSITIONS) if (quad[position] === replaced) quad[position] = kept;
        if (isVariable(kept)) addUser(users!, kept, quad);
      }
      users!.delete(replaced);
      pipeline.settle(condition);
      continue;
    }

    const variable = choices[0].find(isBoundHere);
    const terms = choices.flatMap((sides) =>
      sides.includes(variable ?? '') ? sides.filter((side) => !isVariable(side)) : [],
    );
    if (variable && terms.length === choices.length) {
      conjunction.others.push({
        type: 'values',
        variables: [variable],
        rows: [...new Set(terms)].map((term) => [term]),
      });
      pipeline.settle(condition);
    }
  }
  return new Map([...aliases.keys()].map((variable) => [variable, resolve(variable)]));
}

function addUser(users: Map<Operand, QuadPattern[]>, variable: Variable, quad: QuadPattern): void {
  if (users.get(variable)?.push(quad) === undefined) users.set(variable, [quad]);
}

function quadsByVariable({ quads }: Conjunction): Map<Operand, QuadPattern[]> {
  const users = new Map<Operand, QuadPattern[]>();
  for (const quad of quads)
    for (const variable of variablesOf(quad)) addUser(users, variable, quad);
  return users;
}

/** Whether, in every solution, `=` holds between the operand and its own term, and no other. */
function equalsOnlyItself(operand: Operand, quads: QuadPattern[], { planning }: Pipeline): boolean {
  const { dictionary, tensor } = planning;
  if (!isVariable(operand)) return !comparesByValue(dictionary.kind(dictionary.intern(operand)));
  return quads.some(({ subject, predicate, object, graph }) => {
    if ([subject, predicate, graph.name].includes(operand)) return true;
    if (object !== operand || isVariable(predicate)) return false;
    return tensor
      .layersOf(dictionary.find(predicate))
      .every(({ slice }) =>
        objectKinds
          .of(slice, dictionary)
          .every((quads, kind) => quads === 0 || !comparesByValue(kind)),
      );
  });
}
