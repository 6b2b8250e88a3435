/** Each operator of the algebra as a relation, from the leaves up. */
import { QuadcubeError } from '../../../runtime/errors.js';
import { isVariable, type Pattern, type Variable } from '../../../sparql/algebra/algebra.js';
import { certainVariables, possibleVariables } from '../../../sparql/algebra/variables.js';
import { conditionsOf, type Condition } from '../../../sparql/planner/conditions.js';
import { isPlain } from '../../../sparql/planner/conjunction.js';
import { bind } from '../bind.js';
import { translateConjunction } from './conjunction.js';
import { parametersOf, spread, type Context } from '../context.js';
import { divide, extend, filter } from '../evaluate.js';
import { translateGroup } from './group.js';
import { translateMinus, translateOptional } from './optional.js';
import { translatePath } from './path.js';
import { column, explained, unionAll, type Relation } from '../relation.js';
import { translateSelect } from './select.js';
import { translateValues } from './values.js';

type Of<Type> = Extract<Pattern, { type: Type }>;

/** The solutions that meet the conditions. These go down to the joins, which may hash by them. */
export function translatePattern(
  pattern: Pattern,
  context: Context,
  conditions: Condition[] = [],
): Relation {
  switch (pattern.type) {
    case 'bgp':
    case 'join':
      return translateConjunction(pattern, context, conditions);
    case 'filter': {
      const own = conditionsOf(pattern.condition, possibleVariables(pattern.input));
      return translatePattern(pattern.input, context, [...own, ...conditions]);
    }
    case 'left-join':
      return translateOptional(pattern, context, conditions);
    case 'minus':
      return translateMinus(pattern, context, conditions);
    case 'extend':
      return translateExtend(pattern, context, conditions, context.hidden('solution'));
    case 'graph':
      return (isPlain(pattern.input) ? translateConjunction : translateGraph)(
        pattern,
        context,
        conditions,
      );
    case 'union':
      return filter(translateUnion(pattern, context), conditions, context);
    case 'values':
      return filter(translateValues(pattern, context), conditions, context);
    case 'path':
      return filter(translatePath(pattern, context), conditions, context);
    case 'group':
      return filter(translateGroup(pattern, context), conditions, context);
    case 'select':
      return filter(translateSelect(pattern, context), conditions, context);
    case 'lateral':
      throw new QuadcubeError('unsupported', 'LATERAL is not offered on Spark.');
    case 'service':
      throw new QuadcubeError('unsupported', 'SERVICE is not offered on Spark.');
  }
}

/** For BNODE, bindings that follow each other are made in the same solution. */
function translateExtend(
  { input, variable, expression }: Of<'extend'>,
  context: Context,
  conditions: Condition[],
  solution: Variable,
): Relation {
  const [before, after] = divide(conditions, (needed) => needed !== variable);
  const relation =
    input.type === 'extend'
      ? translateExtend(input, context, before, solution)
      : translatePattern(input, context, before);
  return filter(extend(relation, variable, expression, context, solution), after, context);
}

function translateUnion({ inputs }: Of<'union'>, context: Context): Relation {
  const branches = inputs.map((input) => translatePattern(input, context));
  const parameters = new Set(branches.flatMap((branch) => parametersOf(branch, context)));
  const union = unionAll(branches.map((branch) => spread(branch, parameters, context)));
  return explained(union, { operator: 'union', plans: branches.map(({ steps }) => steps) });
}

/** The block is evaluated before the name is bound, so inside it the graph is another variable. */
function translateGraph(
  { name, input }: Of<'graph'>,
  context: Context,
  conditions: Condition[],
): Relation {
  const variable = context.hidden('graph');
  const parameters = new Map(context.parameters).set(
    variable,
    context.dataset.graphs(name, variable),
  );
  const inside = { ...context, parameters, graph: { name, variable } };
  const [before, after] = divide(conditions, (needed) => certainVariables(input).has(needed));
  const solutions = spread(translatePattern(input, inside, before), [variable], inside);
  const named = isVariable(name)
    ? bind(solutions, name, column(variable), true, context)
    : solutions;
  return filter(named, after, context);
}
