import { Store } from 'oxigraph';
import { generated } from './cell-operators.js';
import {
  combinations,
  distinct,
  inGraphs,
  isLiteral,
  META,
  objectsOf,
  rdf,
  readCube,
  suffixed,
} from './cube.js';

/** Thrown where the job must fail. */
export class Refusal extends Error {}

export function scopeOf(quads, cube, { cells, levels, graphs }) {
  if (graphs) return distinct(graphs);
  if (cube.cells.length === 0)
    return distinct(quads.map((q) => q[3])).filter((g) => !META.includes(g));
  return cube.cells
    .filter((cell) => (cells ? cells.includes(cell.iri) : cube.isAt(cell, levels ?? {})))
    .map((cell) => cell.module);
}

/** Each module in scope, with its triples and its selected individuals. */
export function modulesOf(quads, step) {
  const cube = readCube(quads);
  const conditions = [...(step.where ?? [])];
  if (step.class) conditions.push({ property: rdf('type'), value: step.class });

  return scopeOf(quads, cube, step).map((graph) => {
    const known = step.lookup === 'dataset' ? quads : inGraphs(quads, cube.knowledgeOf(graph));
    const valuesOf = (individual, property) => objectsOf(known, individual, property);
    const isSelected = (individual) =>
      conditions.every(({ property, value }) =>
        valuesOf(individual, property).some((v) => v === (value ?? v)),
      );
    const triples = inGraphs(quads, [graph]).map((quad) => quad.slice(0, 3));
    const individuals = distinct(triples.flatMap(([s, , o]) => [s, o])).filter(isSelected);
    return { graph, cube, valuesOf, triples, individuals, quads };
  });
}

/** Makes an operator of a function from one module's triples to its new triples. It does not see those that are `isGone`. */
const onModules = (rewrite) => (quads, step) => {
  const modules = modulesOf(quads, step);
  const scope = modules.map(({ graph }) => graph);
  const rewritten = modules.flatMap((module) => {
    const isThere = (triple) => !step.isGone?.(triple, module.graph);
    const individuals = module.individuals.filter((x) => isThere([x]));
    const triples = rewrite(module.triples.filter(isThere), step, { ...module, individuals });
    return triples.map((triple) => [...triple, module.graph]);
  });
  return [...quads.filter((quad) => !scope.includes(quad[3])), ...rewritten];
};

const engine = new Store();

/** VALUES takes no blank node, and Oxigraph's decimals end after 18 places. */
const readable = (term) => (isLiteral(term) ? term.replace(/(\.\d{16})\d+/, '$1') : '<urn:node>');

/** Oxigraph does the arithmetic. It writes numbers its own way, so compare them by value. */
export function aggregateOf(name, values) {
  const rows = values.map((value, i) => `(${i} ${readable(value)})`).join(' ');
  const query = `SELECT (${name}(?v) AS ?result) { VALUES (?i ?v) { ${rows} } }`;
  const result = engine.query(query)[0].get('result');
  if (!result) throw new Refusal(`${name} of ${values}`);
  const text = result.toString();
  return name === 'min' || name === 'max'
    ? (values.find((value) => readable(value) === text) ?? text)
    : text;
}

/** `triples` may have repeats, which count. */
function collapse(triples, subjects, { property, function: name }) {
  const isOf = (subject) => (triple) => triple[0] === subject && triple[1] === property;
  const valuesOf = (subject) => triples.filter(isOf(subject)).map((triple) => triple[2]);
  return [
    ...triples.filter((triple) => !subjects.some((subject) => isOf(subject)(triple))),
    ...subjects
      .filter((subject) => valuesOf(subject).length > 0)
      .map((subject) => [subject, property, aggregateOf(name, valuesOf(subject))]),
  ];
}

/** A roll-up also aggregates the groups that were there before it. */
function replace(triples, { properties, aggregates = [], isRollUp }, spared, groupsOf, isGroup) {
  const stays = (p) => p === rdf('type') || p === spared || (properties && !properties.includes(p));
  const standIns = (term) => (groupsOf(term).length > 0 ? groupsOf(term) : [term]);
  let result = triples.flatMap(([s, p, o]) =>
    stays(p) ? [[s, p, o]] : combinations([standIns(s), [p], standIns(o)]),
  );
  for (const aggregate of aggregates) {
    const takenOver = triples.filter(([, p]) => p === aggregate.property && !stays(p));
    const subjects = takenOver.flatMap(([s]) =>
      groupsOf(s).length === 0 && isRollUp && isGroup(s) ? [s] : groupsOf(s),
    );
    result = collapse(result, distinct(subjects), aggregate);
  }
  return result;
}

export const groupsByProperty =
  (step, { individuals, valuesOf }) =>
  (x) =>
    individuals.includes(x) ? valuesOf(x, step.groupingProperty).filter((v) => !isLiteral(v)) : [];

export const replaceByGrouping = onModules((triples, step, module) =>
  replace(triples, step, step.groupingProperty, groupsByProperty(step, module), (x) =>
    module.quads.some(([, p, o]) => p === step.groupingProperty && o === x),
  ),
);

export function groupsByProperties(step, { individuals, valuesOf }) {
  const properties = distinct(step.groupingProperties).sort();
  const fitting = (x) =>
    combinations(properties.map((p) => (individuals.includes(x) ? valuesOf(x, p) : []))).map(
      (values) =>
        generated(
          'group',
          properties.flatMap((p, i) => [p, values[i]]),
        ),
    );
  return (x) => (step.isRollUp && fitting(x).includes(x) ? [] : fitting(x));
}

export const groupByProperties = onModules((triples, step, module) => {
  const { individuals } = module;
  const groupsOf = groupsByProperties(step, module);
  const isGroup = (x) => x.startsWith('<urn:quadcube:group:');
  return [
    ...replace(triples, step, step.groupingPredicate, groupsOf, isGroup),
    ...individuals.flatMap((x) => groupsOf(x).map((group) => [x, step.groupingPredicate, group])),
  ];
});

export const aggregate = onModules((triples, step, { individuals }) =>
  collapse(triples, individuals, step),
);

export const reify = onModules((triples, step, { individuals, graph }) => [
  ...triples,
  ...triples
    .filter(
      ([s, p]) =>
        individuals.includes(s) && (step.predicate ? p === step.predicate : p !== rdf('type')),
    )
    .flatMap(([s, p, o]) => {
      const node = generated('statement', graph ? [s, p, o, graph] : [s, p, o]);
      return [
        [node, rdf('type'), step.type ?? suffixed(p, '-type')],
        [node, step.subjectProperty ?? rdf('subject'), s],
        [node, step.objectProperty ?? rdf('object'), o],
      ];
    }),
]);

export const pivot = onModules((triples, step, { individuals, cube, graph }) => {
  const cell = cube.cells.find(({ module, inferred }) => graph === module || graph === inferred);
  if (!cell) throw new Refusal(`${graph} is no module`);
  return [...triples, ...individuals.map((x) => [x, step.property, cell.at[step.dimension]])];
});
