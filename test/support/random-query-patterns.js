/** Random graph patterns as sparqljs trees, over so few variables that they keep meeting. */
import { DataFactory } from 'n3';
import { namesInScope } from './naive-sparql/select.js';
import { ABSENT, GRAPHS, NODES, PREDICATES } from './random-query-data.js';
import { randomCondition, randomValue } from './random-query-expressions.js';
import { randomSelect } from './random-query-select.js';

const { blankNode, quad, variable } = DataFactory;

const NAMES = ['a', 'b', 'c', 'd', 'e'];

const path = (pathType, ...items) => ({ type: 'path', pathType, items });

export const namesOf = (elements) => [...new Set(elements.flatMap(namesInScope))];

export class PatternMaker {
  #count = 0;

  constructor(dice, literals) {
    this.dice = dice;
    this.literals = literals;
    this.hasTripleTerms = literals.some(({ termType }) => termType === 'Quad');
    this.names = NAMES.slice(0, dice.between(3, 5));
  }

  variable() {
    return variable(this.dice.pick(this.names));
  }

  /** One to assign to: if possible, one that other parts of the query use too. */
  variableBesides(names) {
    const free = NAMES.filter((name) => !names.includes(name));
    return variable(free.length > 0 ? this.dice.pick(free) : `v${this.#count++}`);
  }

  constant() {
    const { dice } = this;
    return dice.weighted(
      [8, () => dice.pick(NODES)],
      [6, () => dice.pick(this.literals)],
      [1, () => dice.pick([ABSENT, ...GRAPHS, ...PREDICATES])],
    );
  }

  /** `variable` makes those of its parts that are no constants. */
  tripleTerm(variable) {
    const { dice } = this;
    const open = ({ subject, predicate, object }) => {
      const part = (node) => (dice.chance(0.6) ? variable() : node);
      const isOpened = object.termType === 'Quad' && dice.chance(0.7);
      const verb = dice.chance(0.4) ? DataFactory.variable('p') : predicate;
      return quad(part(subject), verb, isOpened ? open(object) : part(object));
    };
    return open(dice.pick(this.literals.filter(({ termType }) => termType === 'Quad')));
  }

  path(depth) {
    const { dice } = this;
    const link = () => dice.pick(PREDICATES);
    const inner = () => (depth > 0 && dice.chance(0.4) ? this.path(depth - 1) : link());
    const negated = () => {
      const members = dice.several(1, 3, () => (dice.chance(0.3) ? path('^', link()) : link()));
      return path('!', members.length > 1 ? path('|', ...members) : members[0]);
    };
    // The generator of sparqljs would write the inverse of an inverse as `^^`.
    const inverse = (item) => (item.pathType === '^' ? item : path('^', item));
    return dice.weighted(
      [5, () => path(dice.pick(['*', '+', '?']), inner())],
      [4, () => path(dice.pick(['/', '|']), ...dice.several(2, dice.pick([2, 2, 3]), inner))],
      [1.5, () => inverse(inner())],
      [1, negated],
    );
  }

  triples() {
    const { dice } = this;
    const blank = blankNode(`b${this.#count++}`);
    const node = (constant) =>
      dice.weighted([15, () => this.variable()], [3, constant], [1, () => blank]);
    const triple = () => {
      const subject = node(() => (dice.chance(0.9) ? dice.pick(NODES) : this.constant()));
      const predicate = dice.weighted(
        [14, () => dice.pick(PREDICATES)],
        [1, () => this.variable()],
        [1.5, () => variable('p')],
        [4, () => this.path(2)],
        [0.2, () => ABSENT],
      );
      const object = () =>
        this.hasTripleTerms && dice.chance(0.35)
          ? this.tripleTerm(() => (dice.chance(0.9) ? this.variable() : blank))
          : node(() => this.constant());
      const first = object();
      return { subject, predicate, object: first.equals(subject) ? object() : first };
    };
    return { type: 'bgp', triples: dice.several(1, dice.pick([1, 1, 2, 2, 4]), triple) };
  }

  rows() {
    const { dice } = this;
    const names = [...new Set(dice.several(1, 2, () => `?${this.variable().value}`))];
    const cell = (name) => [name, dice.chance(0.2) ? undefined : this.constant()];
    return dice.several(1, 4, () => Object.fromEntries(names.map(cell)));
  }

  graphName() {
    const { dice } = this;
    return dice.weighted(
      [4, () => variable('g')],
      [2, () => this.variable()],
      [4, () => dice.pick(GRAPHS)],
      [0.3, () => ABSENT],
    );
  }

  /** `names` are in scope from the elements before it. */
  element(names, depth) {
    const { dice } = this;
    const inner = () => this.group(depth - 1);
    const bind = () => ({
      type: 'bind',
      variable: this.variableBesides(names),
      expression: randomValue(this, names, depth),
    });
    const deep = depth > 0 ? 1 : 0;
    return dice.weighted(
      [3, () => this.triples()],
      [4, () => ({ type: 'filter', expression: randomCondition(this, names, depth) })],
      [1.5, bind],
      [1, () => ({ type: 'values', values: this.rows() })],
      [4 * deep, () => ({ ...inner(), type: 'optional' })],
      [2 * deep, () => ({ ...inner(), type: 'minus' })],
      [2 * deep, () => ({ type: 'union', patterns: dice.several(2, 3, inner) })],
      [2 * deep, () => ({ ...inner(), type: 'graph', name: this.graphName() })],
      [2 * deep, () => ({ type: 'group', patterns: [randomSelect(this, depth - 1)] })],
      [1 * deep, inner],
    );
  }

  group(depth) {
    const { dice } = this;
    const patterns = dice.chance(0.75) ? [this.triples()] : [];
    const least = (patterns.length === 0 || depth > 0) && dice.chance(0.9) ? 1 : 0;
    dice.several(least, depth > 0 ? dice.pick([2, 2, 3]) : 1, () => {
      patterns.push(this.element(namesOf(patterns), depth));
    });
    return { type: 'group', patterns };
  }
}
