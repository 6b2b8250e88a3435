/** Which variables a pattern binds or mentions. Answers are remembered, so never mutate a pattern. */
import {
  variablesAmong,
  type Expression,
  type Operand,
  type Pattern,
  type Variable,
} from './algebra.js';

type Variables = ReadonlySet<Variable>;

const NONE: Variables = new Set();

function among(operands: Operand[]): Variables {
  return new Set(variablesAmong(operands));
}

/** In order of first appearance. Where the rest add nothing, the first set itself. */
function unionOf([first = NONE, ...rest]: Variables[]): Variables {
  let grown: Set<Variable> | undefined;
  for (const variables of rest) {
    for (const variable of variables) {
      if (!first.has(variable)) (grown ??= new Set(first)).add(variable);
    }
  }
  return grown ?? first;
}

function intersectionOf([first = NONE, ...rest]: Variables[]): Variables {
  return new Set([...first].filter((variable) => rest.every((other) => other.has(variable))));
}

/** The patterns directly below, but for those in EXISTS. */
export function inputsOf(pattern: Pattern): Pattern[] {
  if ('inputs' in pattern) return pattern.inputs;
  if ('left' in pattern) return [pattern.left, pattern.right];
  return 'input' in pattern ? [pattern.input] : [];
}

/** The expressions of this operator alone. */
function expressionsOf(pattern: Pattern): Expression[] {
  switch (pattern.type) {
    case 'left-join':
    case 'filter':
      return pattern.condition ? [pattern.condition] : [];
    case 'extend':
      return [pattern.expression];
    case 'group':
      return pattern.aggregates.flatMap(({ expression }) => expression ?? []);
    case 'select':
      return pattern.order.map(({ expression }) => expression);
    default:
      return [];
  }
}

/** The variables that this operator names outside its expressions and inputs. */
function ownVariables(pattern: Pattern): Variables {
  switch (pattern.type) {
    case 'bgp':
      return among(pattern.triples.flatMap((t) => [t.subject, t.predicate, t.object]));
    case 'path':
      return among([pattern.subject, pattern.object]);
    case 'extend':
      return among([pattern.variable]);
    case 'graph':
      return among([pattern.name]);
    case 'values':
    case 'select':
      return among(pattern.variables);
    case 'group':
      return among([...pattern.keys, ...pattern.aggregates.map(({ variable }) => variable)]);
    case 'service':
      return among(pattern.variables.map(({ variable }) => variable));
    default:
      return NONE;
  }
}

/** Works from the leaves up, so that a long chain of OPTIONALs or BINDs needs no deep stack. */
export function remembered(
  compute: (pattern: Pattern) => Variables,
): (pattern: Pattern) => Variables {
  const known = new WeakMap<Pattern, Variables>();
  return (root) => {
    if (!known.has(root)) {
      const pending = [root];
      for (const pattern of pending) {
        for (const input of inputsOf(pattern)) if (!known.has(input)) pending.push(input);
      }
      for (const pattern of pending.reverse()) known.set(pattern, compute(pattern));
    }
    return known.get(root)!;
  };
}

/** The variables that some solution may bind. */
export const possibleVariables = remembered((pattern): Variables => {
  switch (pattern.type) {
    case 'minus':
      return possibleVariables(pattern.left);
    case 'select':
      return intersectionOf([ownVariables(pattern), possibleVariables(pattern.input)]);
    case 'group':
      return ownVariables(pattern);
    default:
      return unionOf([...inputsOf(pattern).map(possibleVariables), ownVariables(pattern)]);
  }
});

/** The variables that every solution binds. */
export const certainVariables = remembered((pattern): Variables => {
  switch (pattern.type) {
    case 'minus':
    case 'left-join':
      return certainVariables(pattern.left);
    case 'union':
      return intersectionOf(pattern.inputs.map(certainVariables));
    case 'select':
      return intersectionOf([ownVariables(pattern), certainVariables(pattern.input)]);
    case 'group':
      return intersectionOf([among(pattern.keys), certainVariables(pattern.input)]);
    case 'values':
      return among(
        pattern.variables.filter((_, i) => pattern.rows.every((row) => row[i] !== null)),
      );
    case 'service':
      return NONE;
    case 'extend': {
      const { expression } = pattern;
      const below = certainVariables(pattern.input);
      const cannotFail =
        expression.type === 'term' ||
        (expression.type === 'variable' && below.has(expression.variable));
      return cannotFail ? unionOf([below, ownVariables(pattern)]) : below;
    }
    default:
      return unionOf([...inputsOf(pattern).map(certainVariables), ownVariables(pattern)]);
  }
});

/** The variables named anywhere in the pattern, also in expressions, EXISTS and subqueries. */
export const mentionedVariables = remembered((pattern): Variables =>
  unionOf([
    ...inputsOf(pattern).map(mentionedVariables),
    ...expressionsOf(pattern).map(expressionVariables),
    ownVariables(pattern),
    pattern.type === 'service' ? among([pattern.endpoint]) : NONE,
  ]),
);

/** The variables of `SERVICE ?endpoint` that only the pattern's surroundings can bind. */
export const openEndpoints = remembered((pattern): Variables => {
  const named =
    pattern.type === 'service'
      ? among([pattern.endpoint])
      : unionOf(inputsOf(pattern).map(openEndpoints));
  return among([...named].filter((variable) => !possibleVariables(pattern).has(variable)));
});

const variablesByCall = new WeakMap<Expression, Variables>();

/** The variables that the value may depend on, those mentioned in EXISTS included. */
export function expressionVariables(expression: Expression): Variables {
  if (expression.type === 'term') return NONE;
  if (expression.type === 'variable') return among([expression.variable]);
  if (expression.type === 'exists') return mentionedVariables(expression.pattern);
  let variables = variablesByCall.get(expression);
  if (!variables) {
    variables = unionOf(expression.operands.map(expressionVariables));
    variablesByCall.set(expression, variables);
  }
  return variables;
}

export function childrenOf(node: Pattern | Expression): (Pattern | Expression)[] {
  switch (node.type) {
    case 'term':
    case 'variable':
      return [];
    case 'call':
      return node.operands;
    case 'exists':
      return [node.pattern];
    default:
      return [...inputsOf(node), ...expressionsOf(node)];
  }
}
