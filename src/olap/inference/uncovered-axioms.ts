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

/** A dimension is declared as a subproperty of this, and nothing is meant to follow from that. */
export const NO_AXIOM_OBJECT = olap.hasDimensionAttributeValue;

/** The triples that state one kind of axiom, and what to say of them. */
export interface UncoveredKind {
  predicate: Term;
  object?: Term;
  /** Whether only those count whose object is a list of other than two members. */
  isLongChain?: true;
  warning: Pick<Warning, 'code' | 'message'>;
}

function warningOf(what: string, covering: RuleName[]): UncoveredKind['warning'] {
  const names = [...covering, 'owl-rl'].map((name) => `"${name}"`).join(' or ');
  const message = `The rules conclude nothing from ${what}. Add ${names} to "rules".`;
  return { code: 'uncovered-axioms', message };
}

export function* uncoveredKinds(rules: RuleName[]): Generator<UncoveredKind> {
  if (rules.includes('owl-rl')) return;
  for (const [name, covering] of KINDS) {
    if (covering.some((rule) => rules.includes(rule))) continue;
    const [term, warning] = [operandOf(name) as Term, warningOf(name, covering)];
    yield /:[A-Z]/.test(name)
      ? { predicate: iri(rdf.type), object: term, warning }
      : { predicate: term, warning };
  }
  if (!rules.includes('propertyChainAxiom')) return;
  const warning = warningOf('a chain of other than two properties', []);
  yield { predicate: iri(owl.propertyChainAxiom), isLongChain: true, warning };
}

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

function* subjectsOf(snapshot: Snapshot, { predicate, object }: UncoveredKind) {
  const { dictionary } = snapshot;
  const pairs = pairsOf(
    snapshot,
    predicate,
    undefined,
    object ? dictionary.find(object) : undefined,
  );
  const root = dictionary.find(NO_AXIOM_OBJECT);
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
  for (const kind of uncoveredKinds(rules)) {
    let [count, example] = [0, ''];
    for (const subject of kind.isLongChain ? longChains(snapshot) : subjectsOf(snapshot, kind))
      if (count++ === 0) example = snapshot.dictionary.term(subject);
    if (count > 0) yield { ...kind.warning, count, example };
  }
}
