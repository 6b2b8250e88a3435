/** Small random cubes and steps, over so few terms that everything bears on everything. */
import { Random } from '#dist/olap/generate/random.js';
import { RULES } from './cell-operators.js';
import {
  ckr,
  distinct,
  distinctRows,
  META,
  olap,
  owl,
  rdf,
  rdfs,
  readCube,
  suffixed,
  xsd,
} from './cube.js';

const ex = (name) => `<http://example.org/${name}>`;
const INDIVIDUALS = [...['a', 'b', 'c', 'd', 'é'].map(ex), '_:n'];
const CLASSES = ['A', 'B', 'C', 'D'].map(ex);
const PROPERTIES = ['p', 'q', 'r'].map(ex);
const AMOUNT = ex('amount');
/** No two are equal, so `min` and `max` have one right answer. */
const NUMBERS = [
  ...[1, 2, 30, -7].map((n) => `"${n}"^^${xsd('integer')}`),
  `"0.25"^^${xsd('decimal')}`,
  `"1.5"^^${xsd('double')}`,
];
const OTHER_GRAPHS = [ex('notes'), ex('drafts')];
const FUNCTIONS = ['sum', 'count', 'avg', 'min', 'max'];

export class Dice extends Random {
  chance(percent) {
    return this.below(100) < percent;
  }

  several(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, i) => make(i));
  }

  some(choices, least = 1, most = 2) {
    return distinct(this.several(least, most, () => this.pick(choices)));
  }

  maybe(percent, make) {
    return this.chance(percent) ? make() : {};
  }
}

/** Members may skip a level and have two parents. */
function randomHierarchy(dice, name, state) {
  const members = [];
  for (let depth = 0; depth < 3; depth++) {
    const above = [...members];
    dice.several(1, depth + 1, (i) => {
      const member = ex(`${name}-${depth}-${i}`);
      members.push(member);
      state(member, olap('atLevel'), ex(`${name}-level${depth}`));
      for (const parent of depth > 0 ? dice.some(above) : []) {
        state(member, olap(dice.pick(['directlyRollsUpTo', 'rollsUpTo'])), parent);
      }
    });
  }
  return members;
}

function randomCells(dice, state) {
  const names = ['x', 'y', 'z'].slice(0, 1 + dice.below(3));
  const hierarchies = names.map((name) => randomHierarchy(dice, name, state));
  for (const name of names)
    state(ex(name), rdfs('subPropertyOf'), olap('hasDimensionAttributeValue'));
  const pickMembers = () =>
    hierarchies.map((members) => dice.pick(members.slice(0, 1 + dice.below(9))));

  return distinctRows(dice.several(3, 12, pickMembers)).flatMap((members, n) => {
    const cell = ex(`cell${n}`);
    let [module, inferred] = [suffixed(cell, '-mod'), suffixed(cell, '-inf')];
    names.forEach((name, i) => state(cell, ex(name), members[i]));
    const hasModule = dice.chance(60);
    if (hasModule) state(cell, ckr('hasAssertedModule'), (module = ex(`module${n}`)));
    if (!hasModule || dice.chance(70)) state(cell, rdf('type'), olap('Cell'));
    if (dice.chance(30)) state((inferred = ex(`closure${n}`)), ckr('closureOf'), cell);
    if (n > 0 && dice.chance(8)) state(cell, rdf('type'), ckr('Null'));
    return dice.chance(25) ? [module, module, inferred] : [module, module];
  });
}

function randomAxiom(dice) {
  const list = `_:list${dice.below(2)}`;
  const property = () => dice.pick(PROPERTIES);
  const subClass = [[dice.pick(CLASSES), rdfs('subClassOf'), dice.pick(CLASSES)]];
  const builtIn = [rdf('type'), rdfs('subClassOf'), rdfs('domain'), '_:n'];
  return dice.pick([
    subClass,
    subClass,
    [[property(), rdfs('subPropertyOf'), dice.chance(70) ? property() : dice.pick(builtIn)]],
    [[property(), rdfs(dice.pick(['domain', 'range'])), dice.pick(CLASSES)]],
    [[dice.pick([AMOUNT, rdf('type')]), rdfs('range'), dice.pick(CLASSES)]],
    [[dice.pick([...CLASSES, ...PROPERTIES]), property(), dice.pick(CLASSES)]],
    [
      [property(), owl('propertyChainAxiom'), list],
      [list, rdf('first'), property()],
      [list, rdf('rest'), `${list}b`],
      [`${list}b`, rdf('first'), property()],
      [`${list}b`, rdf('rest'), dice.chance(85) ? rdf('nil') : list],
    ],
  ]);
}

function randomFact(dice) {
  const [subject, kind] = [dice.pick(INDIVIDUALS), dice.below(100)];
  if (kind < 25) return [subject, rdf('type'), dice.pick(CLASSES)];
  if (kind < 50) return [subject, AMOUNT, dice.pick(NUMBERS)];
  return [subject, dice.pick(PROPERTIES), kind < 55 ? '"some text"@en' : dice.pick(INDIVIDUALS)];
}

/** One in ten is plain RDF. */
export function randomCube(dice) {
  const quads = [];
  const state = (...triple) => quads.push([...triple, META[dice.chance(85) ? 0 : 1]]);
  const graphs = [
    '',
    META[0],
    ...OTHER_GRAPHS,
    ...(dice.chance(90) ? randomCells(dice, state) : []),
  ];
  const place = (triple, graph = dice.pick(graphs)) => quads.push([...triple, graph]);
  dice.several(10, 140, () => place(randomFact(dice)));
  dice.several(0, 3, () => {
    const widespread = randomFact(dice);
    for (const graph of graphs.slice(2)) if (dice.chance(60)) place(widespread, graph);
  });
  dice.several(2, 14, () => {
    const graph = dice.pick(graphs);
    for (const triple of randomAxiom(dice)) place(triple, dice.chance(85) ? graph : undefined);
  });
  return distinctRows(quads);
}

/** A step that names only what the cube has, or undefined if `operator` needs cells and there are none. */
export function randomStep(dice, quads, operator) {
  const cube = readCube(quads);
  const vector = (choices) =>
    Object.fromEntries(dice.some(cube.dimensions, 1, 3).map((d) => [d, dice.pick(choices(d))]));
  const levels = () => vector((d) => cube.members(d).flatMap(cube.levelsOf));
  const merging = () => ({ levels: levels(), method: dice.pick(['union', 'intersection']) });
  const graphs = [...OTHER_GRAPHS, ...cube.cells.flatMap((c) => [c.module, c.module, c.inferred])];
  const scope = () =>
    dice.chance(20)
      ? { graphs: dice.some(graphs, 1, 4) }
      : dice.maybe(cube.cells.length > 0 ? 40 : 0, () =>
          dice.chance(50)
            ? { levels: levels() }
            : { cells: dice.some(cube.cells, 1, 4).map((c) => c.iri) },
        );
  const condition = () =>
    dice.pick([
      { property: dice.pick(PROPERTIES) },
      { property: dice.pick(PROPERTIES), value: dice.pick(INDIVIDUALS.slice(0, -1)) },
      { property: AMOUNT, value: dice.pick(NUMBERS) },
    ]);
  const selection = (classChance = 30) => ({
    ...dice.maybe(classChance, () => ({ class: dice.pick(CLASSES) })),
    ...dice.maybe(25, () => ({ where: dice.several(1, 2, condition) })),
    ...dice.maybe(25, () => ({ lookup: 'dataset' })),
  });
  const aggregate = () =>
    dice.chance(80)
      ? { property: AMOUNT, function: dice.pick(FUNCTIONS) }
      : { property: dice.pick(PROPERTIES), function: dice.pick(['count', 'count', 'sum']) };
  const replacement = () => ({
    ...dice.maybe(25, () => ({ properties: dice.some([...PROPERTIES, AMOUNT], 1, 3) })),
    ...dice.maybe(50, () => ({ aggregates: [aggregate()] })),
    ...selection(),
  });
  const abstractions = {
    'replace-by-grouping': () => ({
      groupingProperty: dice.pick([...PROPERTIES, rdf('type')]),
      ...replacement(),
    }),
    'group-by-properties': () => ({
      groupingProperties: dice.some([...PROPERTIES, AMOUNT]),
      groupingPredicate: dice.pick([ex('group'), PROPERTIES[0]]),
      ...replacement(),
    }),
    aggregate: () => ({ ...aggregate(), ...selection() }),
  };
  const abstraction = (name) => ({ operator: name, ...abstractions[name]() });

  if (operator in abstractions) return { ...abstraction(operator), ...scope() };
  if (operator === 'infer')
    return { operator, ...dice.maybe(30, () => ({ rules: dice.some(RULES, 1, 4) })) };
  if (operator === 'reify') {
    return {
      operator,
      ...dice.maybe(70, () => ({ predicate: dice.pick([...PROPERTIES, rdf('type')]) })),
      ...dice.maybe(30, () => ({
        type: CLASSES[0],
        subjectProperty: PROPERTIES[0],
        objectProperty: ex('to'),
      })),
      ...selection(),
      ...scope(),
    };
  }
  if (cube.cells.length === 0) return undefined;
  const parameters = {
    'slice-dice': () => ({
      coordinates: dice.several(1, 2, () => vector(cube.members)),
      ...dice.maybe(30, () => ({ inherited: false })),
    }),
    merge: merging,
    'roll-up': () => ({
      ...merging(),
      abstraction: abstraction(dice.pick(Object.keys(abstractions))),
      ...dice.maybe(20, () => ({ distinct: true })),
    }),
    pivot: () => ({
      dimension: dice.pick(cube.dimensions),
      property: ex('at'),
      ...selection(100),
      ...scope(),
    }),
  };
  return { operator, ...parameters[operator]() };
}
