/**
 * Changes to what a closure asserts, by delete and rederive (Gupta, Mumick and Subrahmanian, 1993): all
 * that was concluded from a retracted fact is deleted, and what still has a derivation is put back.
 */
import { Kind } from '../../rdf/kind.js';
import { checkBudget } from '../../runtime/budget.js';
import { Mark } from '../rules/rule.js';
import type { BoundRule } from './bound-rule.js';
import type { Closure } from './closure.js';
import { searchAll } from './join.js';
import { quadOf, type Fact, type Quad, type Relation } from './relation.js';

/** The triples that the closure has gained and lost, asserted ones included. */
export interface Difference {
  added: Quad[];
  removed: Quad[];
}

/**
 * `changes` say by how many graphs more, or fewer, each quad is asserted. Undefined if over `most`
 * facts are concerned: closing anew is quicker then, and the closure is of no more use.
 */
export function changeAsserted(
  closure: Closure,
  changes: Iterable<[Quad, number]>,
  most: number,
): Difference | undefined {
  const { facts } = closure;
  const retracted: Fact[] = [];
  const asserted: [Quad, number][] = [];
  for (const [quad, gain] of changes) {
    const relation = facts.relation(quad[1]);
    const row = relation.find(quad[0], quad[2], quad[3]);
    if (row < 0 || !(relation.marks[row] & Mark.Asserted)) asserted.push([quad, gain]);
    else if ((relation.words[4 * row + 3] += gain) === 0) retracted.push({ relation, row });
  }

  const deleted = doubt(closure, retracted, most);
  if (!deleted) return undefined;
  for (const { relation, row } of deleted) relation.marks[row] |= Mark.Deleted;
  const hasLists = deleted.some(({ relation }) => closure.lists.reads(relation));
  const unapplied = hasLists ? closure.forgetDeletedLists() : [];
  for (const quad of deleted.map(quadOf)) {
    const derivation = closure.program.derive(quad);
    if (derivation) closure.add(quad, derivation.mark);
  }

  // An inferred fact that is now asserted gets a new row, which no premise skips.
  const ends = new Map<Relation, number>();
  for (const relation of facts.relations.values()) ends.set(relation, relation.freshEnd);
  let replacesList = false;
  for (const [[subject, predicate, object, context], count] of asserted) {
    const relation = closure.growing(predicate);
    const row = relation.find(subject, object, context);
    if (row >= 0) {
      relation.marks[row] |= Mark.Deleted;
      if (row < relation.freshEnd) deleted.push({ relation, row });
      replacesList ||= closure.lists.reads(relation);
    }
    relation.append(subject, object, context, Mark.Asserted, count);
  }
  closure.close(replacesList ? [...unapplied, ...closure.forgetDeletedLists()] : unapplied);
  return differenceOf(closure, deleted, ends, most);
}

/** The retracted facts, and all that is not asserted and has a derivation from one of them. */
function doubt({ facts, program, lists }: Closure, retracted: Fact[], most: number) {
  const doubted = [...retracted];
  for (const { relation, row } of retracted) relation.marks[row] = Mark.Doubted;
  facts.found = ({ head, ids }, context) => {
    for (const { subject, predicate, object } of head) {
      const relation = facts.relation(ids[predicate]);
      const row = relation.find(ids[subject], ids[object], context);
      if (row < 0 || relation.marks[row] & (Mark.Asserted | Mark.Doubted)) continue;
      relation.marks[row] |= Mark.Doubted;
      facts.isHalted = doubted.push({ relation, row }) > most;
    }
  };
  const isDoubted = ({ relation, row }: Fact) => relation.marks[row] & Mark.Doubted;
  const lost = new Set<BoundRule>();
  for (let done = 0; done < doubted.length;) {
    if (doubted.length > most) return undefined;
    const rows = new Map<Relation, number[]>();
    for (const { relation, row } of doubted.slice(done))
      if (!rows.get(relation)?.push(row)) rows.set(relation, [row]);
    done = doubted.length;
    for (const [relation, own] of rows) program.fire(relation, Uint32Array.from(own));
    if (![...rows.keys()].some((relation) => lists.reads(relation))) continue;
    for (const rule of lists.rules) {
      if (lost.has(rule) || !rule.source!.facts.some(isDoubted)) continue;
      lost.add(rule);
      searchAll(facts, rule);
    }
  }
  return doubted;
}

function differenceOf(
  { facts }: Closure,
  deleted: Fact[],
  ends: Map<Relation, number>,
  most: number,
): Difference | undefined {
  const gone = new Map(deleted.map(quadOf).map((quad) => [quad.join(), quad]));
  const added: Quad[] = [];
  for (const relation of facts.relations.values()) {
    for (let row = ends.get(relation) ?? 0; row < relation.size; row++) {
      if ((row & 0xfff) === 0) checkBudget();
      if (relation.marks[row] & Mark.Deleted) continue;
      const quad = quadOf({ relation, row });
      if (!gone.delete(quad.join()) && added.push(quad) > most) return undefined;
    }
  }
  const isTriple = ([, predicate]: Quad) => facts.dictionary.kind(predicate) === Kind.Iri;
  return { added: added.filter(isTriple), removed: [...gone.values()].filter(isTriple) };
}
