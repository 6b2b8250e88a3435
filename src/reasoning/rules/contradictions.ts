/** The rules of OWL 2 RL that conclude false. They add nothing, so they run only when someone asks. */
import { Kind } from '../../rdf/kind.js';
import { rule, testOf, type Computation, type ListRule, type Rule, type RuleSet } from './rule.js';

const NEGATED = '?n owl:sourceIndividual ?x, ?n owl:assertionProperty ?p';
const NO_VALUE = '?r owl:onProperty ?p, ?u a ?r, ?u ?p ?v, ?n is 0';
const QUALIFIED = `?r owl:maxQualifiedCardinality ?n, ${NO_VALUE}`;

/** Two strings, or two integers or decimals, that surely have different values. */
const DIFFERENT_VALUES: Computation = {
  reads: ['?y', '?z'],
  compile:
    ([y, z], dictionary) =>
    (ids) => {
      const kinds = [ids[y], ids[z]].map((id) => dictionary.kind(id));
      if (ids[y] >= ids[z]) return 0;
      if (kinds.every((kind) => kind === Kind.String || kind === Kind.LangString)) return 1;
      const areExact = kinds.every((kind) => kind === Kind.Integer || kind === Kind.Decimal);
      return Number(areExact && dictionary.number(ids[y]) !== dictionary.number(ids[z]));
    },
};

const withTest = (base: Rule, test: Computation): Rule => ({
  ...base,
  computations: [...base.computations, test],
});

/** A rule for each member, in which `?other` is any member after it. */
function pairwise(name: string, type: string, clash: (member: string) => string) {
  return (axiom: number, members: number[]): Rule[] => {
    const lastPlaces = new Map(members.map((member, place) => [member, place]));
    return members.map((member, place) =>
      withTest(
        rule(name, `#${axiom} a ${type}, ${clash(`#${member}`)} =>`),
        testOf('?other', (id) => (lastPlaces.get(id) ?? 0) > place),
      ),
    );
  };
}

const allDifferent = (name: string) =>
  pairwise(name, 'owl:AllDifferent', (one) => `${one} owl:sameAs ?other`);

const LISTS: ListRule[] = [
  { predicate: 'owl:members', expand: allDifferent('eq-diff2') },
  { predicate: 'owl:distinctMembers', expand: allDifferent('eq-diff3') },
  {
    predicate: 'owl:members',
    expand: pairwise('prp-adp', 'owl:AllDisjointProperties', (p) => `?x ${p} ?y, ?x ?other ?y`),
  },
  {
    predicate: 'owl:members',
    expand: pairwise('cax-adc', 'owl:AllDisjointClasses', (c) => `?x a ${c}, ?x a ?other`),
  },
];

export const CONTRADICTIONS: RuleSet = {
  rules: [
    rule('eq-diff1', '?x owl:differentFrom ?y, ?x owl:sameAs ?y, ?x != ?y =>'),
    rule('eq-diff1', '?x owl:differentFrom ?x =>'),
    rule('prp-irp', '?p a owl:IrreflexiveProperty, ?x ?p ?x =>'),
    rule('prp-asyp', '?p a owl:AsymmetricProperty, ?x ?p ?y, ?y ?p ?x =>'),
    rule('prp-pdw', '?p owl:propertyDisjointWith ?q, ?x ?p ?y, ?x ?q ?y =>'),
    rule('prp-npa1', `${NEGATED}, ?n owl:targetIndividual ?y, ?x ?p ?y =>`),
    rule('prp-npa2', `${NEGATED}, ?n owl:targetValue ?y, ?x ?p ?y =>`),
    rule('cls-nothing2', '?x a owl:Nothing =>'),
    rule('cls-com', '?c owl:complementOf ?d, ?x a ?c, ?x a ?d =>'),
    rule('cls-maxc1', `?r owl:maxCardinality ?n, ${NO_VALUE} =>`),
    rule('cls-maxqc1', `${QUALIFIED}, ?r owl:onClass ?c, ?v a ?c =>`),
    rule('cls-maxqc2', `${QUALIFIED}, ?r owl:onClass owl:Thing =>`),
    rule('cax-dw', '?c owl:disjointWith ?d, ?x a ?c, ?x a ?d =>'),
    withTest(
      rule('dt-diff', '?p a owl:FunctionalProperty, ?x ?p ?y, ?x ?p ?z =>'),
      DIFFERENT_VALUES,
    ),
  ],
  lists: LISTS,
};
