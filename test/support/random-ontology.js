/** Small OWL 2 RL ontologies with instances, over so few names that the axioms meet. */
export const HEAD = `PREFIX : <http://example.org/>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
`;

const ONE = '"1"^^xsd:nonNegativeInteger';

/** Triples as Turtle without the dot. No node is blank, so each triple can be deleted by itself. */
export function randomOntology(dice, { axioms = 12, facts = 14, individuals = 9 } = {}) {
  const name = (letter, count) => () => `:${letter}${dice.between(0, count - 1)}`;
  const [c, p, i] = [name('C', 7), name('p', 5), name('i', individuals)];
  const triples = [];
  let nodes = 0;
  const list = (member) =>
    Array.from({ length: dice.between(1, 3) }, member).reduce((rest, first) => {
      const node = `:list${nodes++}`;
      triples.push(`${node} rdf:first ${first}`, `${node} rdf:rest ${rest}`);
      return node;
    }, 'rdf:nil');
  const restriction = (...parts) => {
    const node = `:R${nodes++}`;
    triples.push(...[`owl:onProperty ${p()}`, ...parts].map((part) => `${node} ${part}`));
    return dice.pick([
      `${node} rdfs:subClassOf ${c()}`,
      `${c()} rdfs:subClassOf ${node}`,
      `${c()} owl:equivalentClass ${node}`,
    ]);
  };
  const classOrThing = () => dice.pick([c(), c(), 'owl:Thing']);
  const kinds = [
    () => `${c()} rdfs:subClassOf ${c()}`,
    () => `${c()} rdfs:subClassOf ${c()}`,
    () => `${c()} owl:equivalentClass ${c()}`,
    () => `${c()} a ${dice.pick(['owl:Class', 'rdfs:Class'])}`,
    () => `${p()} rdfs:subPropertyOf ${p()}`,
    () => `${p()} owl:${dice.pick(['equivalentProperty', 'inverseOf', 'inverseOf'])} ${p()}`,
    () => `${p()} rdfs:${dice.pick(['domain', 'range'])} ${c()}`,
    () => `${p()} a owl:${dice.pick(['Transitive', 'Symmetric', 'Object'])}Property`,
    () => `${p()} a owl:${dice.pick(['Transitive', 'Functional', 'InverseFunctional'])}Property`,
    () => `${p()} owl:propertyChainAxiom ${list(p)}`,
    () => `${c()} owl:hasKey ${list(p)}`,
    () => `${c()} owl:${dice.pick(['intersectionOf', 'intersectionOf', 'unionOf'])} ${list(c)}`,
    () => `${c()} owl:oneOf ${list(i)}`,
    () => restriction(`owl:someValuesFrom ${classOrThing()}`),
    () => restriction(`owl:allValuesFrom ${c()}`),
    () => restriction(`owl:hasValue ${i()}`),
    () => restriction(`owl:maxCardinality ${ONE}`),
    () => restriction(`owl:maxQualifiedCardinality ${ONE}`, `owl:onClass ${classOrThing()}`),
    () =>
      dice.pick([
        `${i()} owl:sameAs ${i()}`,
        `${i()} owl:sameAs ${i()}`,
        `${c()} owl:sameAs ${c()}`,
        `${p()} owl:sameAs ${p()}`,
      ]),
  ];
  for (let n = 0; n < axioms; n++) {
    const axiom = dice.pick(kinds)();
    triples.push(axiom);
  }
  for (let n = 0; n < facts; n++)
    triples.push(dice.chance(0.67) ? `${i()} ${p()} ${i()}` : `${i()} a ${c()}`);
  return [...new Set(triples)];
}
