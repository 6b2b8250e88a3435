/** `p owl:propertyChainAxiom (q r)`: from `x q y` and `y r z` follows `x p z`. */
import { Kind } from '../../rdf/kind.js';
import { iri } from '../../rdf/term.js';
import { owl, rdf } from '../../rdf/vocabulary.js';
import { RowList } from '../../runtime/arrays/row-list.js';
import { FactTable } from '../rows/fact-table.js';
import { forEachFact, type Closure } from './closure.js';
import type { Relation } from './relation.js';

/** The axioms about one pair of properties. */
interface Chain {
  first: number;
  second: number;
  /** Whether it says that `p p` implies `p`. Joining all facts with all would then find a pair once for each node between. */
  isTransitive: boolean;
  /** Under the one key `IMPLIED`, the properties that the pair implies, and where. */
  implied: FactTable;
}

const IMPLIED = 0;

export function propertyChains(closure: Closure): () => void {
  const axioms = closure.named(owl.propertyChainAxiom);
  let chains = new Map<string, Chain>();
  return () => {
    if (axioms.all.length === 0) return;
    const before = chains;
    const parts = [axioms, closure.named(rdf.first), closure.named(rdf.rest)];
    if (parts.some(({ fresh }) => fresh.length > 0)) chains = readChains(closure, parts);

    for (const [name, chain] of chains) {
      const { first, second, isTransitive, implied } = chain;
      const right = closure.relation(second);
      if (isTransitive) right.expectShortcuts();
      const left = isTransitive ? right.links : closure.relation(first);
      if (implied.size !== before.get(name)?.implied.size) {
        join(closure, chain, left.all, right.all, 'forward');
        continue;
      }
      join(closure, chain, left.fresh, right.all, 'forward');
      if (right.fresh.length === 0) continue;
      const byObject = left.old.map((table) => table.inverse);
      join(closure, chain, right.fresh, byObject, 'backward');
    }
  };
}

/** Extends each of `facts` at its object (forward) or its subject by the partners keyed by that. */
function join(
  closure: Closure,
  { implied, isTransitive }: Chain,
  facts: FactTable[],
  partners: FactTable[],
  direction: 'forward' | 'backward',
): void {
  const isForward = direction === 'forward';
  let [near, far] = [0, 0];
  const seekImplied = closure.seeker([implied], (property, context) => {
    const relation = closure.relation(property);
    closure.conclude(
      relation,
      isForward ? near : far,
      isForward ? far : near,
      context,
      isTransitive,
    );
  });
  const seekPartner = closure.seeker(partners, (end, context) => {
    far = end;
    seekImplied(IMPLIED, context);
  });
  forEachFact(facts, (subject, object, context) => {
    near = isForward ? subject : object;
    seekPartner(isForward ? object : subject, context);
  });
}

/** An axiom is five triples, and holds where they all meet. */
function readChains(closure: Closure, [axioms, firsts, rests]: Relation[]): Map<string, Chain> {
  const nil = closure.dictionary.intern(iri(rdf.nil));
  const follow = (relation: Relation, node: number, context: number) => {
    const found: [value: number, context: number][] = [];
    closure.seeker(relation.all, (...meeting) => found.push(meeting))(node, context);
    return found;
  };
  const rows = new Map<string, Omit<Chain, 'implied'> & { implied: RowList }>();
  const note = (property: number, first: number, second: number, context: number) => {
    const isTransitive = first === property && second === property;
    const name = `${first} ${second} ${isTransitive}`;
    if (!rows.has(name)) rows.set(name, { first, second, isTransitive, implied: new RowList() });
    rows.get(name)!.implied.push(IMPLIED, context, property);
  };

  forEachFact(axioms.all, (property, head, stated) => {
    if (closure.dictionary.kind(property) !== Kind.Iri) return;
    for (const [tail, linked] of follow(rests, head, stated)) {
      for (const [end, ended] of follow(rests, tail, linked)) {
        if (end !== nil) continue;
        for (const [first, begun] of follow(firsts, head, ended)) {
          for (const [second, context] of follow(firsts, tail, begun))
            note(property, first, second, context);
        }
      }
    }
  });
  return new Map(
    [...rows].map(([name, chain]) => [name, { ...chain, implied: new FactTable(chain.implied) }]),
  );
}
