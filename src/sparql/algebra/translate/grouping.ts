/** https://www.w3.org/TR/sparql11-query/#sparqlGroupAggregate */
import type * as Tree from '@traqula/rules-sparql-1-1';
import type { Aggregate, Pattern, Variable } from '../algebra.js';
import { reference } from '../build.js';
import { reject } from '../parse/parser.js';
import type { Prologue } from '../prologue.js';
import type { Scope } from './scope.js';
import { isStatistic, readStatistic, type Call } from './statistics.js';
import { translateExpression } from './translate-expression.js';

type Condition = Tree.SolutionModifierGroup['groupings'][number];

/** Those inside EXISTS belong to other queries, or are errors. */
export function containsAggregate(expressions: Tree.Expression[], prologue: Prologue): boolean {
  const pending = [...expressions];
  for (const node of pending) {
    if (node.subType === 'aggregate') return true;
    if (node.subType !== 'operation' && node.subType !== 'functionCall') continue;
    if (isStatistic(node, prologue)) return true;
    for (const operand of node.args) pending.push(operand);
  }
  return false;
}

export function keyNames(conditions: Condition[]): string[] {
  return conditions.flatMap((condition) => {
    if ('variable' in condition) return condition.variable.value;
    return condition.subType === 'variable' ? condition.value : [];
  });
}

/** A group operator, which gains aggregates as the clauses above it are translated. */
export class Grouping {
  readonly pattern: Extract<Pattern, { type: 'group' }>;
  private readonly known = new Map<string, Variable>();
  private readonly aliases = new Set<string>();

  /** `scope` and `names` are those of the `input`. */
  constructor(
    input: Pattern,
    conditions: Condition[],
    private readonly scope: Scope,
    private readonly names: ReadonlySet<string>,
  ) {
    this.pattern = { type: 'group', input, keys: [], aggregates: [] };
    this.pattern.keys = [...new Set(conditions.map((condition) => this.key(condition)))];
  }

  aggregate(node: Tree.ExpressionAggregate | Call): Variable {
    if (node.subType !== 'aggregate') {
      const statistic = readStatistic(node, this.scope.translation.prologue);
      return this.add({ ...statistic, expression: translateExpression(node.args[0], this.scope) });
    }
    const [argument] = node.expression;
    const aggregate: Omit<Aggregate, 'variable'> = {
      name: node.aggregation as Aggregate['name'],
      distinct: node.distinct,
    };
    if (argument.type !== 'wildcard') {
      aggregate.expression = translateExpression(argument, this.scope);
    } else if (node.distinct) {
      aggregate.over = [...this.names].map(this.scope.variable);
    }
    if (aggregate.name === 'group_concat' && 'separator' in node) {
      aggregate.separator = node.separator;
    }
    return this.add(aggregate);
  }

  sample(name: string): Variable {
    const expression = reference(this.scope.variable(name));
    return this.add({ name: 'sample', distinct: false, expression });
  }

  /** An aggregate that is written twice, as in SELECT and ORDER BY, is computed once. */
  private add(aggregate: Omit<Aggregate, 'variable'>): Variable {
    const key = JSON.stringify(aggregate);
    let variable = /"name":"(rand|uuid|struuid|bnode)"/.test(key) ? undefined : this.known.get(key);
    if (!variable) {
      variable = this.scope.translation.hidden(aggregate.name);
      this.known.set(key, variable);
      this.pattern.aggregates.push({ variable, ...aggregate });
    }
    return variable;
  }

  private key(condition: Condition): Variable {
    const { scope, pattern } = this;
    const isAlias = 'variable' in condition;
    const expression = translateExpression(isAlias ? condition.value : condition, scope);
    const alias = isAlias ? scope.variable(condition.variable.value) : undefined;
    if (expression.type === 'variable' && (alias ?? expression.variable) === expression.variable) {
      return expression.variable;
    }
    if (isAlias) this.claim(condition.variable);
    const variable = alias ?? scope.translation.hidden('key');
    pattern.input = { type: 'extend', input: pattern.input, variable, expression };
    return variable;
  }

  private claim(alias: Tree.TermVariable): void {
    if (this.names.has(alias.value) || this.aliases.has(alias.value)) {
      reject(`GROUP BY cannot assign ?${alias.value}, which is already in scope`, alias);
    }
    this.aliases.add(alias.value);
  }
}
