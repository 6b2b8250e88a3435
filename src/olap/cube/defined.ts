/** The names and keys that a cube built from a definition has in its meta graph. */
import { iri, isIri, type Term } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import { gather, rowsPassing } from '../../runtime/memory/buffers.js';
import { indexOfSorted } from '../../runtime/arrays/search.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import type { Cube, Dimension } from './cube.js';
import { keyTest, localName, textOf, type Key } from './names/keys.js';
import type { Links } from './links.js';
import { metaLinks } from './meta-graphs.js';

export interface NamedLevel {
  name: string;
  id: number;
}

export interface NamedDimension {
  name: string;
  dimension: Dimension;
  /** Each comes before those that it rolls up to, so `all` is last. */
  levels: NamedLevel[];
}

const known = new WeakMap<Cube, DefinedCube | undefined>();

/** Undefined for a hand-written cube, and for plain RDF. */
export function definedCube(cube: Cube): DefinedCube | undefined {
  if (!known.has(cube)) {
    const { snapshot } = cube;
    const subject = snapshot.dictionary.find(iri(qc.cube));
    const texts = metaLinks(snapshot, [iri(qc.definition)]).from(subject);
    known.set(cube, texts.length > 0 ? new DefinedCube(cube, texts[0]) : undefined);
  }
  return known.get(cube);
}

export class DefinedCube {
  /** Those that have a name. A dimension that was added by hand has none. */
  readonly dimensions: NamedDimension[];
  private readonly names: Links;
  private readonly links = new Map<string, Links>();

  /** `definition` is the literal that holds it as JSON. */
  constructor(
    readonly cube: Cube,
    readonly definition: number,
  ) {
    this.names = this.linksOf(qc.name);
    const levelsOf = this.linksOf(qc.dimension).reversed();
    const height = (level: number) => cube.hierarchy.ancestors(level).length;
    this.dimensions = cube.dimensions.flatMap((dimension) => {
      const name = this.nameOf(dimension.property);
      const levels = Array.from(levelsOf.from(dimension.property))
        .sort((a, b) => height(b) - height(a))
        .map((id) => ({ id, name: this.nameOf(id) ?? cube.term(id) }));
      return name === undefined ? [] : [{ name, dimension, levels }];
    });
  }

  /** From each member to its key. */
  get keys(): Links {
    return this.linksOf(qc.key);
  }

  /** Of a dimension's property, or of a level. */
  nameOf(id: number): string | undefined {
    const name = this.names.from(id).at(0);
    return name === undefined ? undefined : textOf(this.cube.term(name));
  }

  named(dimension: Dimension): NamedDimension | undefined {
    return this.dimensions.find((own) => own.dimension === dimension);
  }

  /** What `DIMENSION.LEVEL` stands for. Either name may hold a dot itself. */
  findLevel(text: string): { named: NamedDimension; level: NamedLevel } | undefined {
    for (const named of this.dimensions) {
      const level = named.levels.find(({ name }) => text === `${named.name}.${name}`);
      if (level) return { named, level };
    }
    return undefined;
  }

  /** Ascending. */
  membersAt({ members }: Dimension, level: number): Uint32Array {
    const isThere = (i: number) => this.cube.hierarchy.isAt(members[i], level);
    return gather(members, rowsPassing(members.length, isThere));
  }

  /**
   * Those of the ascending `members` that have the key, ascending: by its text or value, else as the
   * IRI `term` of a key or of a member's node, else as the local name of a key.
   */
  withKey(members: Uint32Array, key: Key, term?: Term): Uint32Array {
    const { dictionary } = this.cube.snapshot;
    const id = term === undefined ? 0 : dictionary.find(term);
    const having = ({ sources, targets }: Links, fits: (value: number) => boolean) => {
      const passes = (row: number) =>
        fits(targets[row]) && indexOfSorted(members, sources[row]) >= 0;
      return TupleIndex.of(gather(sources, rowsPassing(sources.length, passes))).column();
    };
    const { isSpelled, isEqual } = keyTest(dictionary, key);
    const isNamed = (own: Term) => isIri(own) && localName(own) === key;
    let found = having(this.keys, (own) => isSpelled(own) || isEqual(own));
    if (found.length === 0) found = having(this.keys, (own) => own === id);
    if (found.length === 0) found = having(this.linksOf(qc.node), (node) => node === id);
    if (found.length === 0) found = having(this.keys, (own) => isNamed(dictionary.term(own)));
    return found.sort();
  }

  /** The levels that cells are at: the finest, until a merge moves them up. */
  levelsOfCells({ used }: Dimension): number[] {
    return Array.from(TupleIndex.of(this.cube.hierarchy.levelsOf(used)).column());
  }

  /** Whether any cell rolls up to the level. Without cells, no level is out of reach. */
  isInReach(dimension: Dimension, level: number): boolean {
    const reaches = (own: number) => this.cube.hierarchy.ancestors(own).includes(level);
    return dimension.used.length === 0 || this.levelsOfCells(dimension).some(reaches);
  }

  private linksOf(predicate: string): Links {
    let links = this.links.get(predicate);
    if (!links)
      this.links.set(predicate, (links = metaLinks(this.cube.snapshot, [iri(predicate)])));
    return links;
  }
}
