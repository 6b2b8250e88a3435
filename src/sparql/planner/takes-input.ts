import type { Pattern, Variable } from '../algebra/algebra.js';
import {
  certainVariables,
  expressionVariables,
  mentionedVariables,
  possibleVariables,
} from '../algebra/variables.js';
import { isVolatile } from './conditions.js';
import type { Pipeline } from './pipeline.js';

/** Whether feeding the pipeline's solutions into the pattern gives their join with it. */
export function takesInput(pattern: Pattern, pipeline: Pipeline): boolean {
  // What it consults of the input's variables must be what its own left side binds in any case.
  const isOwn = (consulted: Iterable<Variable>, left: Pattern) =>
    [...consulted].every(
      (variable) => !pipeline.visible.has(variable) || certainVariables(left).has(variable),
    );
  switch (pattern.type) {
    case 'filter':
      return isOwn(expressionVariables(pattern.condition), pattern.input);
    case 'extend':
      return (
        isOwn(expressionVariables(pattern.expression), pattern.input) &&
        (pipeline.isEmpty || !isVolatile(pattern.expression))
      );
    case 'left-join':
      return isOwn(
        [
          ...possibleVariables(pattern.right),
          ...(pattern.condition ? expressionVariables(pattern.condition) : []),
        ],
        pattern.left,
      );
    case 'lateral':
      return isOwn(mentionedVariables(pattern.right), pattern.left);
    case 'minus':
      return isOwn(possibleVariables(pattern.right), pattern.left);
    case 'select':
    case 'group': {
      if (pattern.type === 'select' && !hasModifiers(pattern)) return true;
      const graph = pipeline.graphVariable;
      return pipeline.isEmpty && (!graph || pipeline.certain.has(graph));
    }
    default:
      return true;
  }
}

function hasModifiers({
  order,
  distinct,
  offset,
  limit,
}: Extract<Pattern, { type: 'select' }>): boolean {
  return order.length > 0 || distinct || offset > 0 || limit !== undefined;
}
