/** A class selects by `rdf:type` alone, as in the operators, so a total may lack what a subclass has. */
import { iri } from '../../rdf/term.js';
import { rdfs } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import { IdList } from '../../runtime/memory/buffers.js';
import { instancesOf } from '../cube/instances.js';
import type { Facts } from '../definition/facts.js';
import { follow } from '../definition/follow.js';
import { IdSet } from '../rows/id-set.js';
import { listAt } from '../rows/lists.js';
import { subclassInstances } from './messages.js';

export function subclassWarnings(facts: Facts, nodes: Uint32Array): Warning[] {
  const { snapshot } = facts;
  const { dictionary } = snapshot;
  const [type, predicate] = [dictionary.find(facts.class), iri(rdfs.subClassOf)];
  if (type === 0 || dictionary.find(predicate) === 0) return [];
  const path = { type: 'one-or-more', path: { type: 'link', predicate } } as const;
  const subclasses = listAt(follow(snapshot, path, Uint32Array.of(type), true), 0);
  const seen = new IdSet(snapshot, nodes);
  const others = new IdList();
  for (const subclass of subclasses) {
    for (const node of instancesOf(snapshot, dictionary.term(subclass)).nodes) {
      if (!seen.has(node)) others.push(node);
      seen.add(node);
    }
  }
  const left = facts.meetingConditions(others.view());
  return Array.from(left.subarray(0, 1), (node) => ({
    ...subclassInstances(facts.shorten(facts.class)),
    count: left.length,
    example: dictionary.term(node),
  }));
}
