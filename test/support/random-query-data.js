/** Seeded choices, and the small world of terms that random datasets and queries share. */
import { DataFactory } from 'n3';
import { fromTree, XSD } from './naive-sparql/terms.js';

const { blankNode, literal, namedNode, quad } = DataFactory;

export class Dice {
  constructor(seed) {
    this.state = seed;
  }

  /** In [0, 1): a Weyl sequence, through MurmurHash3's finaliser. */
  next() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  chance(probability) {
    return this.next() < probability;
  }

  between(least, most) {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  several(least, most, make) {
    return Array.from({ length: this.between(least, most) }, () => make());
  }

  /** Calls one of `[weight, make]`. */
  weighted(...options) {
    let rest = this.next() * options.reduce((total, [weight]) => total + weight, 0);
    return options.find(([weight]) => (rest -= weight) < 0)[1]();
  }
}

export const PREFIX = 'http://example.org/';

const iris = (...names) => names.map((name) => namedNode(PREFIX + name));
const typed = (type, ...forms) => forms.map((form) => literal(form, namedNode(XSD + type)));

export const [ABSENT] = iris('absent');
export const NODES = iris('a', 'b', 'c', 'd');
export const PREDICATES = iris('p', 'q', 'r');
export const GRAPHS = iris('g', 'h', 'a');
export const INTEGERS = typed('integer', '0', '1', '2', '3');

const CANONICAL_LITERALS = [
  ...typed('integer', '-1', '10'),
  ...typed('decimal', '1', '1.5'),
  ...typed('double', '1', '2.5'),
  ...typed('float', '2'),
  ...typed('boolean', 'true', 'false'),
  ...['x', 'y', '1'].map((text) => literal(text)),
  literal(''),
];

/** Those that some engines respell, or on whose comparison and truth they differ. */
const AWKWARD_LITERALS = [
  ...typed('integer', '01', '+2', 'one'),
  ...typed('decimal', '1.0', '2.00'),
  ...typed('double', '1E0'),
  ...typed('boolean', '1'),
  literal('x', 'en'),
  literal('x', 'de'),
  literal('x', namedNode(`${PREFIX}type`)),
];

/** Few literals for each dataset, so that they meet. */
export function randomLiterals(dice, plain) {
  const rare = plain ? CANONICAL_LITERALS : [...CANONICAL_LITERALS, ...AWKWARD_LITERALS];
  return [
    INTEGERS[1],
    ...dice.several(1, 2, () => dice.pick(INTEGERS)),
    ...dice.several(0, 4, () => dice.pick(rare)),
  ];
}

/** What RDF 1.2 adds, to stand wherever literals do. Some triple terms differ only in one part. */
export function randomNewTerms(dice, literals) {
  const [subjects, predicates] = [NODES.slice(0, 2), PREDICATES.slice(0, 2)];
  const terms = [];
  dice.several(3, 6, () => {
    const objects = dice.pick([NODES, literals, literals, terms.length > 0 ? terms : NODES]);
    terms.push(quad(dice.pick(subjects), dice.pick(predicates), dice.pick(objects)));
  });
  return [...terms, literal('x', { language: 'en', direction: dice.pick(['ltr', 'rtl']) })];
}

/** Graph names and predicates also occur as nodes, and triples recur in several graphs. */
export function randomQuads(dice, literals) {
  const resource = () =>
    dice.weighted(
      [12, () => dice.pick(NODES)],
      [1.5, () => blankNode(dice.pick(['m', 'n']))],
      [1, () => dice.pick([...GRAPHS, ...PREDICATES])],
    );
  const quads = new Map();
  dice.several(8, 26, () => {
    const predicate = dice.pick(PREDICATES);
    const holdsLiteral = dice.chance([0.05, 0.3, 0.85][PREDICATES.indexOf(predicate)]);
    const terms = [resource(), predicate, holdsLiteral ? dice.pick(literals) : resource()];
    // Only data has blank nodes inside triple terms.
    if (terms[2].termType === 'Quad' && dice.chance(0.3))
      terms[2] = quad(resource(), terms[2].predicate, terms[2].object);
    const [subject, , object] = terms.map(fromTree);
    dice.several(1, 3, () => {
      const graph = dice.chance(0.45) ? undefined : fromTree(dice.pick(GRAPHS));
      const quad = { subject, predicate: fromTree(predicate), object, graph };
      quads.set(lineOf(quad), quad);
    });
  });
  return [...quads.values()];
}

export function lineOf({ subject, predicate, object, graph }) {
  return `${[subject, predicate, object, graph ?? []].flat().join(' ')} .\n`;
}
