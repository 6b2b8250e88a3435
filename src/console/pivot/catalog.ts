/** What a cube offers to group by, to filter on and to measure. */
import { datasetPath, requestJson } from '../api/request.js';
import type { Cube, Dimension } from '../api/shapes.js';
import { dimensionName, levelName } from '../cube/cube-labels.js';
import { shortName, type Names } from '../terms/names.js';
import { propertiesOf, type Properties } from './properties.js';

export interface Field {
  /** As `by` and `where` take it. */
  id: string;
  title: string;
  /** Its dimension, or the table that it is a column of. */
  group: string;
  /** The level that its members open into. */
  finer?: string;
}

export interface Catalog extends Properties {
  isDefined: boolean;
  hasCells: boolean;
  fields: Field[];
  /** The names of the defined measures. */
  defined: string[];
  /** The level that a new table starts with. */
  firstRows: string[];
}

export async function catalogOf(
  dataset: string,
  names: Names,
  signal: AbortSignal,
): Promise<Catalog> {
  const search = { limit: '0' };
  const cube = await requestJson<Cube>(datasetPath(dataset, '/cube'), { search, signal });
  const properties = await propertiesOf(dataset, cube, names, signal);
  const isDefined = cube.facts !== undefined;
  const levels = cube.dimensions.flatMap((dimension) => levelsOf(dimension, cube));
  const paths = isDefined ? properties.paths : [];
  return {
    ...properties,
    isDefined,
    hasCells: cube.cellCount > 0,
    // A name that fits both is the level's.
    fields: [...levels, ...paths.filter(({ id }) => !levels.some((level) => level.id === id))],
    defined: cube.measures?.map(({ name }) => name) ?? [],
    firstRows: levels
      .filter(({ members }) => members > 1)
      .slice(0, 1)
      .map(({ id }) => id),
  };
}

/** From general to specific, without the one at the top, which has the same numbers as the total. */
function levelsOf(dimension: Dimension, { dimensions }: Cube) {
  type Level = Dimension['levels'][number];
  const nameOf = ({ iri, name }: Dimension | Level) => name ?? shortName(iri);
  const all = dimensions.flatMap((own) =>
    own.levels.map((level) => `${nameOf(own)}.${nameOf(level)}`),
  );
  const idOf = (level: Level) => {
    const id = `${nameOf(dimension)}.${nameOf(level)}`;
    return all.indexOf(id) === all.lastIndexOf(id) ? id : `<${dimension.iri}>.<${level.iri}>`;
  };
  const { levels } = dimension;
  const below = ({ iri }: Level) => levels.find(({ rollsUpTo }) => rollsUpTo.includes(iri));
  const isTop = (level: Level) =>
    level.memberCount === 1 && level.rollsUpTo.length === 0 && below(level) !== undefined;
  const group = dimensionName(dimension);
  return levels
    .filter((level) => !isTop(level))
    .map((level) => {
      const [name, finer] = [levelName(dimension, level), below(level)];
      const title = name === group ? name : `${group} ${name}`;
      return {
        id: idOf(level),
        title,
        group,
        finer: finer && idOf(finer),
        members: level.memberCount,
      };
    });
}

/** A link may name any path, also one that is not offered. */
export function fieldIn({ fields }: Catalog, id: string): Field {
  return fields.find((field) => field.id === id) ?? { id, title: id, group: '' };
}
