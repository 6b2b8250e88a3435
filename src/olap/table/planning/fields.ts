/** What the entries of `by` and `where` name: a level of a dimension, or a path from the facts. */
import { iri, type Term } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import type { Cube, Dimension } from '../../cube/cube.js';
import { metaLinks } from '../../cube/meta-graphs.js';
import type { Route } from '../../definition/facts.js';
import { localName, textOf } from '../../definition/keys.js';
import { Problem } from '../../definition/refusal.js';
import { resolveIri, type Prefixes } from '../../parameters/prefixes.js';
import { unknownName } from '../../refusal.js';
import { derived } from '../derived.js';

export interface LevelField {
  /** DIMENSION.LEVEL, by the definition's names or else by the IRIs' local names. */
  name: string;
  dimension: Dimension;
  dimensionName: string;
  level: number;
  levelName: string;
}

export interface PathField {
  name: string;
  route: Route;
}

export type Field = LevelField | PathField;

export function levelFields(cube: Cube): LevelField[] {
  const { snapshot, term } = cube;
  return derived(snapshot, ['levels'], () => {
    const names = metaLinks(snapshot, [iri(qc.name)]);
    const owners = metaLinks(snapshot, [iri(qc.dimension)]).reversed();
    const nameOf = (id: number) =>
      names.from(id).length > 0 ? textOf(term(names.from(id)[0])) : localName(term(id));
    return cube.dimensions.flatMap((dimension) =>
      // A dimension without cells has no members to find its levels by.
      [...new Set([...dimension.levels, ...owners.from(dimension.property)])].map((level) => {
        const [dimensionName, levelName] = [nameOf(dimension.property), nameOf(level)];
        return {
          name: `${dimensionName}.${levelName}`,
          dimension,
          dimensionName,
          level,
          levelName,
        };
      }),
    );
  });
}

/** The IRI that a text stands for, if any. */
export function iriOf(text: string, prefixes: Prefixes): Term | undefined {
  const resolved = resolveIri(text, prefixes);
  return 'term' in resolved ? resolved.term : undefined;
}

export class LevelNames {
  readonly all: LevelField[];

  constructor(
    private readonly cube: Cube,
    private readonly prefixes: Prefixes,
  ) {
    this.all = levelFields(cube);
  }

  /** By DIMENSION.LEVEL, each a name or an IRI, or by the level's IRI alone. */
  find(text: string): LevelField | undefined {
    const byName = this.all.filter(({ name }) => name === text);
    if (byName.length > 0 || !text.includes(':')) return only(byName, text);
    const dots = [...text.matchAll(/\./g)].map(({ index }) => index);
    const byParts = dots.flatMap((dot) => this.fitting(text.slice(0, dot), text.slice(dot + 1)));
    return only([...byParts, ...this.all.filter(({ level }) => this.isIriOf(level, text))], text);
  }

  get(dimension: string, level: string): LevelField {
    const found = only(this.fitting(dimension, level), `${dimension}.${level}`);
    if (found) return found;
    const own = this.ofDimension(dimension);
    const spell = (id: number, name: string, given: string) =>
      given.includes(':') ? this.cube.term(id) : name;
    const [kind, given, known] =
      own.length > 0
        ? ['level', level, own.map((field) => spell(field.level, field.levelName, level))]
        : [
            'dimension',
            dimension,
            this.all.map((field) =>
              spell(field.dimension.property, field.dimensionName, dimension),
            ),
          ];
    throw new Problem(
      unknownName(kind, iriOf(given, this.prefixes) ?? JSON.stringify(given), [...new Set(known)]),
    );
  }

  ofDimension(text: string): LevelField[] {
    return this.all.filter(
      ({ dimension, dimensionName }) =>
        dimensionName === text || this.isIriOf(dimension.property, text),
    );
  }

  private fitting(dimension: string, text: string): LevelField[] {
    return this.ofDimension(dimension).filter(
      ({ level, levelName }) => levelName === text || this.isIriOf(level, text),
    );
  }

  private isIriOf(id: number, text: string): boolean {
    return text.includes(':') && iriOf(text, this.prefixes) === this.cube.term(id);
  }
}

function only(fields: LevelField[], text: string): LevelField | undefined {
  if (fields.length < 2) return fields[0];
  throw new Problem(
    `${JSON.stringify(text)} fits several levels. Give both the dimension and the level by their IRIs.`,
  );
}
