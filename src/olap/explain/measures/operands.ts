/** The values that measures aggregate, as patterns that lead from a fact. */
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { pathOf, type Route } from '../../definition/facts.js';
import { follow } from '../../definition/follow.js';
import { keysOf, localName } from '../../definition/keys.js';
import { valuesOf, type Source } from '../../definition/measure-values.js';
import { addInBlocks, type Lists } from '../../rows/lists.js';
import type { Context } from '../context.js';
import { expressionText } from '../patterns/expressions.js';
import { areOwnKeys, keyPattern } from '../keys.js';
import { walk } from '../paths.js';
import { bind, optional, type Lines } from '../syntax.js';

export interface Operand {
  variable: string;
  /** They bind it where a unit has a value. Measures that share one of them write it once. */
  patterns: Lines[];
  /** Whether a unit keeps its one solution, so that other measures can be taken beside this. */
  isSingle: boolean;
  /** Whether every solution binds it. */
  isComplete: boolean;
  /** Its distinct values and the most values that a row can have. */
  values: { ids: Uint32Array; count: number; dictionary: Dictionary };
}

function distinctIds(ids: Uint32Array): Uint32Array {
  const index = new TupleIndex();
  addInBlocks([ids], index);
  return index.column().filter(Boolean);
}

export const valuesAmong = (ids: Uint32Array, dictionary: Dictionary): Operand['values'] => ({
  ids: distinctIds(ids),
  count: ids.length,
  dictionary,
});

const isComplete = ({ starts, ids }: Lists) =>
  starts ? starts.every((start, i) => start !== starts[i + 1]) : !ids.includes(0);

export class Operands {
  private readonly known = new Map<string, Operand>();

  constructor(private readonly context: Context) {}

  /** With `isCounted`, it matters only which values are the same. */
  of(source: Source, name: string, isCounted = false): Operand {
    if ('route' in source) return this.along(source.route, { isCounted });
    const { names, plan, fact } = this.context;
    const bound = new Map(
      Object.entries(source.variables).map(([own, route]) => [
        own,
        this.along(route, { name: own.slice(1) }),
      ]),
    );
    const operands = [...bound.values()];
    const variable = names.variable(`${name}_value`);
    const text = expressionText(names, source.expression, {
      variable: (own) => bound.get(own)!.variable,
    });
    const dictionary = names.snapshot.dictionary.fork();
    const values = valuesOf(plan.reader.facts!, source, fact.nodes, dictionary);
    return {
      variable,
      patterns: [...operands.flatMap(({ patterns }) => patterns), [bind(text, variable)]],
      isSingle: operands.every(({ isSingle }) => isSingle),
      isComplete: false,
      values: valuesAmong(values.ids, dictionary),
    };
  }

  /** A link's value is its key. `only` is the variable to bind if no fact has several values. */
  along(route: Route, { name = '', only = '', isCounted = false }): Operand {
    const { names, plan, fact } = this.context;
    const { snapshot } = names;
    const path = pathOf(route);
    const found = follow(snapshot, path, fact.nodes);
    const nodes = distinctIds(found.ids);
    const keys = route.table ? keysOf(snapshot, plan.reader.facts!.tables, nodes) : nodes;
    const needsKeys = isCounted
      ? distinctIds(keys).length < nodes.length
      : !areOwnKeys(nodes, keys);
    const identity = JSON.stringify([route.steps, needsKeys]);
    if (this.known.has(identity)) return this.known.get(identity)!;

    const last = route.steps.at(-1)!;
    const wish = name || (last.type === 'link' ? localName(last.predicate) : 'value');
    const variable = (!found.starts && only) || names.variable(wish);
    const end = needsKeys ? names.variable(`${wish}_node`) : variable;
    const lines = [
      ...walk(names, fact, path, end),
      ...(needsKeys
        ? keyPattern(names, plan.reader, { variable: end, nodes }, keys, variable)
        : []),
    ];
    const operand = {
      variable,
      patterns: [isComplete(found) ? lines : optional(lines)],
      isSingle: !found.starts,
      isComplete: isComplete(found),
      values: { ids: keys, count: found.ids.length, dictionary: snapshot.dictionary },
    };
    // Two variables along one path take its values in all combinations, so only single ones are shared.
    if (operand.isSingle) this.known.set(identity, operand);
    return operand;
  }
}
