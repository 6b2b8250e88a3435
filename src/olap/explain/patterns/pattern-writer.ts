/**
 * A user's pattern, written back from the algebra so that it is matched in each cell's knowledge. Each part
 * that reads a module binds the cell as one more variable, so joins, OPTIONAL and groups stay within a cell.
 */
import {
  isOpenTripleTerm,
  isVariable,
  variablesAmong,
  type Aggregate,
  type Expression,
  type Operand,
  type Pattern,
  type Triple,
  type Variable,
} from '../../../sparql/algebra/algebra.js';
import {
  certainVariables,
  childrenOf,
  possibleVariables,
} from '../../../sparql/algebra/variables.js';
import { literal, mapAtoms } from '../../../rdf/term.js';
import { DEFAULT_GRAPH } from '../../../store/quads/slice.js';
import { TYPE } from '../../cube/vocabulary.js';
import type { Context } from '../context.js';
import { expressionText, hasPart, mayStay, pathText } from './expressions.js';
import { globalGraph, inKnowledge, placementOfTriple } from './knowledge.js';
import { PathExpansion } from './pattern-paths.js';
import { placementOf, predicateIds } from '../placement.js';
import {
  bind,
  block,
  distinct,
  inexpressible,
  inGraph,
  optional,
  select,
  subquery,
  union,
  values,
  type Lines,
} from '../syntax.js';

type Of<Type> = Extract<Pattern, { type: Type }>;

/** What an aggregate gives for no solutions. */
const OF_NOTHING: Partial<Record<Aggregate['name'], string>> = {
  count: '0',
  sum: '0',
  avg: '0',
  group_concat: '""',
};

export class PatternWriter {
  private readonly variables = new Map<Variable, string>();
  private readonly dependent = new Map<Pattern | Expression, boolean>();
  private readonly paths: PathExpansion;
  /** Inside the user's own GRAPH, nothing depends on the cell. */
  private isInGraph = false;
  /** Below an aggregate, it matters how often a solution comes. */
  private isCounted = false;

  constructor(private readonly context: Context) {
    this.paths = new PathExpansion(
      context.names.snapshot,
      (pattern) => !this.dependsOnCell(pattern),
    );
  }

  readonly variable = (own: Variable): string => {
    if (!this.variables.has(own))
      this.variables.set(own, this.context.names.variable(own.slice(1).replace(/#.*/s, '')));
    return this.variables.get(own)!;
  };

  readonly expression = (own: Expression): string =>
    expressionText(this.context.names, own, {
      variable: this.variable,
      exists: (pattern) =>
        `EXISTS { ${this.write(pattern)
          .map((line) => line.trim())
          .join(' ')} }`,
    });

  /** Binds the cell, whether the pattern depends on it or not. */
  inCell(pattern: Pattern): Lines {
    const { cells, cell } = this.context;
    return this.dependsOnCell(pattern)
      ? this.write(pattern)
      : [...cells.all(cell), ...this.closed(pattern)];
  }

  private readonly operand = (own: Operand): string =>
    mapAtoms(own, (atom) =>
      isVariable(atom) ? this.variable(atom) : this.context.names.term(atom),
    );

  /** It can stand beside others. */
  private closed(pattern: Pattern): Lines {
    const isClosed = ['bgp', 'path', 'join', 'union', 'values', 'graph', 'select'].includes(
      pattern.type,
    );
    return isClosed ? this.write(pattern) : block('', this.write(pattern));
  }

  private write(pattern: Pattern): Lines {
    const depends = this.dependsOnCell(pattern);
    const input = (own: Pattern) => (depends ? this.inCell(own) : this.write(own));
    // A filter holds of its whole group, so nothing may follow it there.
    const first = (own: Pattern) => (own.type === 'filter' ? block('', input(own)) : input(own));
    switch (pattern.type) {
      case 'bgp':
        return pattern.triples.flatMap((triple) => this.triple(triple));
      case 'path':
        return this.path(pattern);
      case 'join':
        return pattern.inputs.flatMap((own) => this.closed(own));
      case 'union':
        return union(pattern.inputs.map(input));
      case 'left-join': {
        const right =
          pattern.right.type === 'filter' ? this.closed(pattern.right) : this.write(pattern.right);
        const { condition } = pattern;
        return [
          ...first(pattern.left),
          ...optional([...right, ...(condition ? [`FILTER(${this.expression(condition)})`] : [])]),
        ];
      }
      case 'lateral':
        if (depends)
          throw inexpressible('a pattern has LATERAL, which cannot be applied to each cell');
        return [...first(pattern.left), ...block('LATERAL', this.write(pattern.right))];
      case 'minus':
        return this.subtracts(pattern)
          ? [...first(pattern.left), ...block('MINUS', this.write(pattern.right))]
          : first(pattern.left);
      case 'filter':
        return [...input(pattern.input), `FILTER(${this.expression(pattern.condition)})`];
      case 'extend':
        return [
          ...first(pattern.input),
          bind(this.expression(pattern.expression), this.variable(pattern.variable)),
        ];
      case 'graph':
        return block(
          `GRAPH ${this.operand(pattern.name)}`,
          this.with('isInGraph', () => this.write(pattern.input)),
        );
      case 'values':
        return values(
          pattern.variables.map(this.variable),
          pattern.rows.map((row) =>
            row.map((term) => (term === null ? 'UNDEF' : this.operand(term))),
          ),
        );
      case 'group':
        return this.group(
          pattern,
          depends,
          this.with('isCounted', () => input(pattern.input)),
        );
      case 'select':
        return this.select(pattern, depends, input(pattern.input));
      case 'service':
        throw inexpressible('a pattern calls SERVICE, whose answers may change');
    }
  }

  private triple(triple: Triple): Lines {
    const { context } = this;
    const parts = [
      this.operand(triple.subject),
      triple.predicate === TYPE ? 'a' : this.operand(triple.predicate),
      this.operand(triple.object),
    ];
    const graph = this.isInGraph
      ? DEFAULT_GRAPH
      : globalGraph(context, placementOfTriple(context, triple));
    if (graph !== undefined) return [this.inGraph(graph, parts)];
    const lines = inKnowledge(context, triple, parts);
    return this.isCounted
      ? distinct([context.cell, ...variablesAmong(parts)], lines)
      : lines.some((line) => line.startsWith('FILTER'))
        ? block('', lines)
        : lines;
  }

  private path(pattern: Of<'path'>): Lines {
    const { subject, path, object } = pattern;
    if ([subject, object].some(isOpenTripleTerm))
      throw inexpressible('a pattern has a path that ends in a triple term with variables');
    const ends = [this.operand(subject), this.operand(object)];
    const graph = this.graphOfPath(pattern);
    if (graph !== undefined)
      return [this.inGraph(graph, [ends[0], pathText(this.context.names, path), ends[1]])];
    return distinct(
      [this.context.cell, ...ends],
      this.inCell(this.paths.expand(subject, path, object)),
    );
  }

  private inGraph(graph: number, parts: string[]): string {
    return inGraph(
      graph === DEFAULT_GRAPH ? undefined : this.context.names.id(graph),
      parts.join(' '),
    );
  }

  /** A graph in which the path has the solutions that it has in any cell's knowledge. */
  private graphOfPath({ subject, path, object }: Of<'path'>): number | undefined {
    const { snapshot } = this.context.names;
    if (this.isInGraph) return DEFAULT_GRAPH;
    if (isVariable(subject) && isVariable(object) && hasPart(path, mayStay)) return undefined;
    return globalGraph(this.context, placementOf(snapshot, predicateIds(snapshot, path)));
  }

  /** MINUS takes nothing from a solution that shares no variable, and the cell must not count as one. */
  private subtracts({ left, right }: Of<'minus'>): boolean {
    const shared = [...possibleVariables(left)].filter((own) => possibleVariables(right).has(own));
    const isSure = shared.some(
      (own) => certainVariables(left).has(own) && certainVariables(right).has(own),
    );
    if (isSure || shared.length === 0 || !this.dependsOnCell(right)) return shared.length > 0;
    throw inexpressible(
      'the two sides of a MINUS in a pattern share only variables that may be unbound',
    );
  }

  private group({ keys, aggregates }: Of<'group'>, depends: boolean, where: Lines): Lines {
    const { names, cells, cell } = this.context;
    const groups = [...(depends ? [cell] : []), ...keys.map(this.variable)];
    const call = ({ name, distinct: isDistinct, expression, separator, fraction }: Aggregate) =>
      `${name.toUpperCase()}(${isDistinct ? 'DISTINCT ' : ''}${expression ? this.expression(expression) : '*'}${fraction === undefined ? '' : `, ${fraction}`}${separator === undefined ? '' : `; SEPARATOR = ${literal(separator)}`})`;
    if (!depends || keys.length > 0) {
      const columns = [
        ...groups,
        ...aggregates.map((own) => `(${call(own)} AS ${this.variable(own.variable)})`),
      ];
      return subquery({
        columns: columns.length > 0 ? columns : [`(COUNT(*) AS ${names.variable('size')})`],
        where,
        groups,
      });
    }
    // Without keys there is one group in each cell, even where nothing matches.
    const [size, ...results] = ['size', ...aggregates.map(({ name }) => name)].map((name) =>
      names.variable(name),
    );
    const columns = [
      cell,
      `(COUNT(*) AS ${size})`,
      ...aggregates.map((own, i) => `(${call(own)} AS ${results[i]})`),
    ];
    return [
      ...cells.all(cell),
      ...optional(select({ columns, where, groups })),
      ...aggregates.map(({ name, variable }, i) =>
        bind(
          `IF(BOUND(${size}), ${results[i]}, ${OF_NOTHING[name] ?? names.none})`,
          this.variable(variable),
        ),
      ),
    ];
  }

  private select(
    { variables, distinct: isDistinct, order, limit, offset }: Of<'select'>,
    depends: boolean,
    where: Lines,
  ): Lines {
    const { names, cell } = this.context;
    const isCut = limit !== undefined || offset > 0;
    if (depends && isCut)
      throw inexpressible('a pattern has LIMIT or OFFSET, which cannot be applied to each cell');
    const columns = [...(depends ? [cell] : []), ...variables.map(this.variable)];
    const keys = (isCut ? order : []).map(
      ({ expression, descending }) =>
        `${descending ? 'DESC' : 'ASC'}(${this.expression(expression)})`,
    );
    return subquery({
      columns: columns.length > 0 ? columns : [names.none],
      where,
      distinct: isDistinct,
      order: keys,
      limit,
      offset,
    });
  }

  private dependsOnCell(node: Pattern | Expression): boolean {
    if (this.isInGraph || node.type === 'graph') return false;
    if (!this.dependent.has(node)) {
      const { context } = this;
      const own =
        node.type === 'bgp'
          ? node.triples.some(
              (triple) => globalGraph(context, placementOfTriple(context, triple)) === undefined,
            )
          : node.type === 'path' && this.graphOfPath(node) === undefined;
      this.dependent.set(node, own || childrenOf(node).some((child) => this.dependsOnCell(child)));
    }
    return this.dependent.get(node)!;
  }

  private with(mode: 'isInGraph' | 'isCounted', write: () => Lines): Lines {
    const before = this[mode];
    this[mode] = true;
    const lines = write();
    this[mode] = before;
    return lines;
  }
}
