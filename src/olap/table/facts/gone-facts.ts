import type { ColumnDescription } from '../../../formats/tables/description.js';
import { iri } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import { TYPE } from '../../cube/vocabulary.js';
import { pathOf, predicatesOf, type Facts, type Route } from '../../definition/facts.js';
import { follow } from '../../definition/follow.js';
import { listAt, numberIds } from '../../rows/lists.js';
import { derived } from '../derived.js';
import { factPopulation } from './population.js';

export const FACTS_GONE = {
  code: 'facts-gone',
  message:
    'A path leads to facts that are gone, as after "slice-dice", and so to no value or key. Use "where" on the whole cube instead.',
};

/** The columns on the route that link the facts' table to itself. */
export function linksToFacts({ table }: Facts, route: Route): ColumnDescription[] {
  const used = predicatesOf(pathOf(route));
  const links = table?.columns.filter(
    ({ link, property }) => link === table.name && used.includes(iri(property)),
  );
  return links ?? [];
}

/**
 * Warns where a route follows a link from the facts' table to itself, and its target's row is gone. A
 * target that never had a row still has a key, and does not count.
 */
export function goneFacts(facts: Facts, route: Route): Warning[] {
  const { snapshot } = facts;
  return linksToFacts(facts, route).flatMap((column) =>
    derived(snapshot, ['gone', column.property], () => {
      const { ids } = follow(
        snapshot,
        pathOf(facts.columnRoute(column)),
        factPopulation(facts).nodes,
      );
      const { distinct } = numberIds(ids);
      const [types, keys] = [TYPE, iri(qc.key)].map((predicate) =>
        follow(snapshot, { type: 'link', predicate }, distinct),
      );
      const gone = distinct.filter(
        (id, i) => id !== 0 && listAt(types, i).length + listAt(keys, i).length === 0,
      );
      if (gone.length === 0) return [];
      return [{ ...FACTS_GONE, count: gone.length, example: snapshot.dictionary.term(gone[0]) }];
    }),
  );
}
