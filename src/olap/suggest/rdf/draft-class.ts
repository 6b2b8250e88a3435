/** A suggestion for plain RDF: the class whose instances look most like facts, and the cube of those. */
import { QuadcubeError } from '../../../runtime/errors.js';
import { isIri } from '../../../rdf/term.js';
import { OWL, QC, RDF, RDFS, rdf } from '../../../rdf/vocabulary.js';
import { gather } from '../../../runtime/memory/buffers.js';
import { CKR, OLAP } from '../../cube/vocabulary.js';
import type { Draft } from '../draft.js';
import { guessCube, likenessToFacts } from '../guess/guess-cube.js';
import { counted } from '../names.js';
import { spread } from '../profile.js';
import { profileNodes } from './profile-nodes.js';
import { QB, QB4O, SKOS, type Triples } from './triples.js';

/** The instances of these describe data, and are none. */
const SCHEMA_NAMESPACES = [RDF, RDFS, OWL, SKOS, QB, QB4O, QC, CKR, OLAP];
const MOST_CLASSES = 12;

export function draftFromClasses(triples: Triples): Draft {
  const { dictionary } = triples;
  const all = triples.tally(rdf.type).filter(([type]) => isIri(dictionary.term(type)));
  if (all.length === 0) {
    const problem = 'the data holds no table, no Data Cube, and no node with an rdf:type';
    throw new QuadcubeError(
      'invalid',
      `No cube can be suggested, since nothing tells the facts: ${problem}.`,
    );
  }
  const isData = ([type]: [number, number]) =>
    type === triples.id(`${QB}Observation`) ||
    !SCHEMA_NAMESPACES.some((start) => dictionary.term(type).startsWith(`<${start}`));
  const classes = (all.some(isData) ? all.filter(isData) : all)
    .slice(0, MOST_CLASSES)
    .map(([type, count]) => {
      const nodes = triples.reach([type], { property: triples.id(rdf.type), back: true }).sort();
      const sample = profileNodes(triples, triples.name(type), gather(nodes, spread(count, 500)));
      return { type, nodes, likeness: likenessToFacts(sample, count) };
    });
  const [best, ...others] = classes.sort((one, other) => other.likeness - one.likeness);
  const why = [
    `Its ${counted(best.nodes.length, 'instance')} look most like facts, by their number and their numbers, dates and links.`,
  ];
  const rivals = others
    .slice(0, 5)
    .map(({ type, nodes }) => `${triples.spell(type)} (${nodes.length})`);
  if (rivals.length > 0) why.push(`Other classes are ${rivals.join(', ')}.`);
  return {
    facts: { value: { class: triples.spell(best.type) }, why },
    ...guessFromNodes(triples, triples.name(best.type), best.nodes),
  };
}

export function guessFromNodes(
  triples: Triples,
  name: string,
  nodes: Uint32Array,
): Omit<Draft, 'facts'> {
  const profile = profileNodes(triples, name, nodes);
  const cube = guessCube(profile);
  const rare = profile.rare
    .slice(0, 40)
    .map((property) => ({ name: triples.spell(property), why: 'few facts have a value' }));
  return { ...cube, omitted: [...cube.omitted, ...rare], profiles: () => [profile] };
}
