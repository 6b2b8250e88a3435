/** Finding the key or the label of a member or a value. Where a pattern would find several, a list names the right one. */
import { Kind } from '../../rdf/kind.js';
import { iri, isLiteral, literal } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import type { Path } from '../../sparql/algebra/algebra.js';
import { sequence } from '../../runtime/memory/buffers.js';
import { follow } from '../definition/follow.js';
import { keyProperties, LABELS } from '../definition/keys.js';
import type { CubeReader } from '../table/cube-reader.js';
import type { Heading } from '../table/headings.js';
import type { Names } from './names.js';
import { walk, type Start } from './paths.js';
import { bind, optional, values, type Lines } from './syntax.js';

export const link = (predicate: string): Path => ({ type: 'link', predicate: iri(predicate) });

export const areOwnKeys = (nodes: Uint32Array, keys: Uint32Array): boolean =>
  nodes.every((node, i) => node === keys[i]);

/** The start's variable is bound. A node of 0 stands for whatever else it may be, which is its own key. */
export function keyPattern(
  names: Names,
  { facts }: CubeReader,
  start: Start,
  keys: Uint32Array,
  key: string,
): Lines {
  const { variable, nodes } = start;
  const sources = [...keyProperties(facts?.tables ?? []), qc.key]
    .map((property) => ({
      path: link(property),
      found: follow(names.snapshot, link(property), nodes),
    }))
    .filter(({ found }) => found.ids.some(Boolean));
  const firstFound = nodes.map(
    (node, i) => sources.find(({ found }) => found.ids[i])?.found.ids[i] ?? node,
  );
  const isPlain = sources.every(({ found }) => !found.starts) && areOwnKeys(firstFound, keys);
  if (isPlain && sources.length === 1 && !sources[0].found.ids.includes(0))
    return walk(names, start, sources[0].path, key);

  const own = names.variable('key');
  const pairs = () =>
    Array.from(nodes, (node, i) => [node, keys[i]]).filter(([node, other]) => node !== other);
  const lookups = isPlain
    ? sources.map(({ path }) => walk(names, start, path, own))
    : [
        values(
          [variable, own],
          pairs().map((pair) => pair.map(names.id)),
        ),
      ];
  return [...lookups.flatMap(optional), bind(`COALESCE(${own}, ${variable})`, key)];
}

/** `key` is the variable of the node's key, which is unbound in a total, as the label then is. */
export function labelPattern(
  names: Names,
  heading: Heading,
  node: string,
  key: string,
  label: string,
): Lines {
  const { snapshot } = names;
  const { dictionary } = snapshot;
  const { nodes, keys } = heading;
  const paths = LABELS.map(link).filter((path) => follow(snapshot, path, nodes).ids.some(Boolean));
  const path: Path = { type: 'alternative', paths };
  const found = follow(snapshot, path, nodes);
  const own = names.variable('label');
  const lacksText = keys.some((id) => dictionary.kind(id) === Kind.TripleTerm);
  if (
    lacksText ||
    found.starts ||
    !found.ids.every((id) => id === 0 || isLiteral(dictionary.term(id)))
  ) {
    const texts = heading.labels(sequence(nodes.length));
    const rows = Array.from(nodes, (id, rank) => [names.id(id), literal(texts[rank])]).filter(
      (_, rank) => nodes[rank] !== 0,
    );
    return [...optional(values([node, own], rows)), bind(`COALESCE(${own}, STR(${key}))`, label)];
  }
  const unlabelled = keys.filter((id, rank) => id !== 0 && found.ids[rank] === 0);
  // A blank node's name is its label, and naming it is refused.
  unlabelled.filter((id) => dictionary.kind(id) === Kind.BlankNode).forEach((id) => names.id(id));
  const fallback = unlabelled.some((id) => dictionary.kind(id) === Kind.Iri)
    ? `IF(isIRI(${key}), REPLACE(STR(${key}), "^.*[/#:]([^/#:]+)[/#]?$", "$1"), STR(${key}))`
    : `STR(${key})`;
  if (paths.length === 0) return [bind(fallback, label)];
  return [
    ...optional(walk(names, { variable: node, nodes }, path, own)),
    bind(`COALESCE(STR(${own}), ${fallback})`, label),
  ];
}
