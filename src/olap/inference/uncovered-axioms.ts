import { iri, type Term } from '../../rdf/term.js';
import { owl, rdf } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import type { RuleName } from '../../reasoning/rules/names.js';
import { operandOf } from '../../reasoning/rules/rule.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import { matchQuads } from '../../store/match/match.js';
import type { Snapshot } from '../../store/snapshot.js';
import { olap } from '../cube/vocabulary.js';

const OWL_ONLY =
  `inverseOf equivalentClass equivalentProperty sameAs allValuesFrom unionOf oneOf hasKey
  maxCardinality maxQualifiedCardinality
  TransitiveProperty SymmetricProperty FunctionalProperty InverseFunctionalProperty`.split(/\s+/);

/** Each kind of axiom, by its predicate or its class, and the rules besides `owl-rl` that conclude from it. */
const KINDS: [name: string, rules: RuleName[]][] = [
  ['rdfs:subClassOf', ['subClassOf', 'rdfs']],
  ['rdfs:subPropertyOf', ['subPropertyOf', 'rdfs']],
  ['rdfs:domain', ['domain', 'rdfs']],
  ['rdfs:range', ['range', 'rdfs']],
  ['owl:propertyChainAxiom', ['propertyChainAxiom']],
  ['owl:intersectionOf', ['intersectionOf']],
  ['owl:someValuesFrom', ['someValuesFrom']],
  ['owl:hasValue', ['hasValue']],
  ...OWL_ONLY.map((name): [string, RuleName[]] => [`owl:${name}`, []]),
];

/** The subjects and objects of the triples that match, each triple once. */
function* pairsOf(
  { tensor, dictionary }: Snapshot,
  predicate: Term,
  subject?: number,
  object?: number,
) {
  const probes = {
    size: 1,
    predicates: dictionary.find(predicate),
    subjects: subject === undefined ? undefined : Uint32Array.of(subject),
    objects: object === undefined ? undefined : Uint32Array.of(object),
  };
  const wanted = { subjects: true, objects: true };
  for (const { size, subjects, objects } of matchQuads(tensor, probes, GraphScope.UNION, wanted))
    for (let i = 0; i < size; i++) yield [subjects[i], objects[i]];
}

function* subjectsOf(snapshot: Snapshot, name: string) {
  const term = operandOf(name) as Term;
  const pairs = /:[A-Z]/.test(name)
    ? pairsOf(snapshot, iri(rdf.type), undefined, snapshot.dictionary.find(term))
    : pairsOf(snapshot, term);
  // A dimension is declared as a subproperty, and nothing is meant to follow from that.
  const root = snapshot.dictionary.find(olap.hasDimensionAttributeValue);
  for (const [subject, object] of pairs) if (object !== root) yield subject;
}

function* longChains(snapshot: Snapshot) {
  const nil = snapshot.dictionary.find(iri(rdf.nil));
  const rests = (node: number) =>
    Array.from(pairsOf(snapshot, iri(rdf.rest), node), ([, rest]) => rest);
  for (const [property, list] of pairsOf(snapshot, iri(owl.propertyChainAxiom)))
    if (!rests(list).flatMap(rests).includes(nil)) yield property;
}

/** A warning for each kind of axiom that the dataset has, and from which these rules conclude nothing. */
export function* uncoveredAxioms(snapshot: Snapshot, rules: RuleName[]): Generator<Warning> {
  if (rules.includes('owl-rl')) return;
  function* warningOf(what: string, subjects: Iterable<number>, covering: RuleName[]) {
    let [count, example] = [0, ''];
    for (const subject of subjects) if (count++ === 0) example = snapshot.dictionary.term(subject);
    const names = [...covering, 'owl-rl'].map((name) => `"${name}"`).join(' or ');
    const message = `The rules conclude nothing from ${what}. Add ${names} to "rules".`;
    if (count > 0) yield { code: 'uncovered-axioms', message, count, example };
  }
  for (const [name, covering] of KINDS)
    if (!covering.some((rule) => rules.includes(rule)))
      yield* warningOf(name, subjectsOf(snapshot, name), covering);
  if (rules.includes('propertyChainAxiom'))
    yield* warningOf('a chain of other than two properties', longChains(snapshot), []);
}
