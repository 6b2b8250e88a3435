/** What people call a value: a literal by itself, a table's row by its key, any other node by its IRI. */
import type { TableDescription } from '../../formats/tables/description.js';
import { Kind } from '../../rdf/kind.js';
import { iri, literal, type Term } from '../../rdf/term.js';
import { qc, rdfs } from '../../rdf/vocabulary.js';
import type { Path } from '../../sparql/algebra/algebra.js';
import type { Snapshot } from '../../store/snapshot.js';
import { localName, textOf } from '../cube/names/keys.js';
import { listAt } from '../rows/lists.js';
import { follow } from './follow.js';

export { localName, textOf };

/** The key of the member for facts without a value. A value that reads the same is taken for none. */
export const UNKNOWN_KEY = literal('(unknown)');

export const LABELS = [rdfs.label, 'http://www.w3.org/2004/02/skos/core#prefLabel'];
/** How many links are followed for a key. A key column may itself be a link, and links may form a cycle. */
export const MOST_LINKED_KEYS = 4;

const anyOf = (properties: string[]): Path => ({
  type: 'alternative',
  paths: properties.map((property) => ({ type: 'link', predicate: iri(property) })),
});

export function keyProperties(tables: TableDescription[]): string[] {
  return tables.flatMap(({ columns, key }) =>
    columns.filter(({ header }) => header === key).map(({ property }) => property),
  );
}

export function keysOf(
  snapshot: Snapshot,
  tables: TableDescription[],
  values: Uint32Array,
): Uint32Array {
  const path = anyOf([...keyProperties(tables), qc.key]);
  let keys = values;
  for (let round = 0; round < (tables.length > 0 ? MOST_LINKED_KEYS : 0); round++) {
    const nodes = keys.map((id) => (snapshot.dictionary.kind(id) === Kind.Iri ? id : 0));
    if (nodes.every((id) => id === 0)) break;
    const found = follow(snapshot, path, nodes);
    keys = keys.map((id, i) => listAt(found, i)[0] ?? id);
  }
  return keys;
}

/** Each node's own label, if it has one: that without a language, else the English, else the first by its text. */
export function labelsOf(snapshot: Snapshot, nodes: Uint32Array): (string | undefined)[] {
  const found = follow(snapshot, anyOf(LABELS), nodes);
  const rank = (term: Term) => (term.endsWith('"') ? 0 : /"@en(-[a-z0-9-]+)?$/.test(term) ? 1 : 2);
  return Array.from(nodes, (_, i) => {
    const terms = Array.from(listAt(found, i), (id) => snapshot.dictionary.term(id));
    const [best] = terms.sort().sort((a, b) => rank(a) - rank(b));
    return best && textOf(best);
  });
}
