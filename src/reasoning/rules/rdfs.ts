/** https://www.w3.org/TR/rdf11-mt/#rdfs-entailment, without axiomatic triples and `rdfs:Resource`. */
import { cycleAt, Mark, roundTrip, rule, transitive, type Rule, type RuleSet } from './rule.js';

/**
 * The six rules that OWL 2 RL has too, under the names given. Both hierarchies are closed, so what
 * was inherited once need not be passed up again.
 */
export function hierarchyRules(names: string[]): Rule[] {
  const [domain, range, properties, triples, types, classes] = names;
  return [
    rule(domain, '?x ?p ?y, ?p rdfs:domain ?c => ?x a ?c', 0, [0, Mark.ByClass]),
    rule(range, '?x ?p ?y, ?p rdfs:range ?c => ?y a ?c', 0, [0, Mark.ByClass]),
    ...transitive(properties, 'rdfs:subPropertyOf'),
    rule(triples, '?x ?p ?y, ?p rdfs:subPropertyOf ?q, ?p != ?q => ?x ?q ?y', Mark.ByProperty, [
      Mark.ByProperty,
    ]),
    rule(types, '?x a ?c, ?c rdfs:subClassOf ?d, ?c != ?d => ?x a ?d', Mark.ByClass, [
      Mark.ByClass,
    ]),
    ...transitive(classes, 'rdfs:subClassOf'),
    roundTrip(triples, '?x ?p ?y', cycleAt('?p', 'rdfs:subPropertyOf'), Mark.ByProperty),
    roundTrip(types, '?x a ?c', cycleAt('?c', 'rdfs:subClassOf'), Mark.ByClass),
  ];
}

export const RDFS_RULES: RuleSet = {
  rules: [
    ...hierarchyRules(['rdfs2', 'rdfs3', 'rdfs5', 'rdfs7', 'rdfs9', 'rdfs11']),
    rule('rdfD2', '?x ?p ?y => ?p a rdf:Property'),
    rule('rdfs6', '?p a rdf:Property => ?p rdfs:subPropertyOf ?p'),
    rule('rdfs10', '?c a rdfs:Class => ?c rdfs:subClassOf ?c'),
    rule('rdfs12', '?p a rdfs:ContainerMembershipProperty => ?p rdfs:subPropertyOf rdfs:member'),
    rule('rdfs13', '?d a rdfs:Datatype => ?d rdfs:subClassOf rdfs:Literal'),
  ],
  lists: [],
};
