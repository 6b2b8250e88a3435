/**
 * A dimension's routes, cut into legs where its levels lie. In the excerpt that the embedded engine
 * places facts in, a leg is one link, so the nodes within it never leave the cluster.
 */
import { isDeepStrictEqual } from 'node:util';
import type { Naming } from '../../olap/build/members.js';
import { routeAt } from '../../olap/build/place-facts.js';
import { treeRoutes } from '../../olap/build/tree.js';
import { pathOf, type Route } from '../../olap/definition/facts.js';
import { isPlaceLevel } from '../../olap/definition/schema.js';
import type { Term } from '../../rdf/term.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Path } from '../../sparql/algebra/algebra.js';
import type { Sql } from '../sql/text.js';
import { binClass, dateClass } from './value-classes.js';

export interface Leg {
  path: Path;
  /** What stands for it in the excerpt. */
  predicate: Term;
  /** The leg at whose end it starts. Without one it starts at the fact. */
  after?: Leg;
  /** Whether it also starts at its own ends, as a tree's link to the parent does. */
  repeats?: boolean;
}

export interface Routes {
  name: string;
  /** Each comes after the one that it continues. */
  legs: Leg[];
  /** For the excerpt. */
  resolve: Naming['resolve'];
  /** Gives one text to values that are placed alike. */
  classOf?: (value: Sql) => Sql;
}

/** `number` keeps the predicates apart from those of other dimensions. */
export function routesOf(naming: Naming, number: number): Routes {
  const { name } = naming;
  const dimension = naming.facts.definition.dimensions[name];
  const legs: Leg[] = [];
  const add = (leg: Omit<Leg, 'predicate'>) => {
    legs.push({ ...leg, predicate: `<urn:quadcube:leg:${number}:${legs.length}>` });
    return legs.at(-1)!;
  };
  const stepOf = ({ predicate }: Leg): Path => ({ type: 'link', predicate });

  if ('from' in dimension) {
    const { start, up } = treeRoutes(naming, dimension);
    const first = add({ path: pathOf(start) });
    const parent = add({ path: pathOf(up), after: first, repeats: true });
    const resolve = (_: string, from?: Route) =>
      from ? { ...up, steps: [stepOf(parent)] } : { ...start, steps: [stepOf(first)] };
    return { name, legs, resolve };
  }

  const given = pathsOf(naming).map(([key, text]) => ({ text, ...routeAt(naming, key, text) }));
  const ends: { steps: Path[]; leg: Leg }[] = [];
  const chain = (leg?: Leg): Path[] => (leg ? [...chain(leg.after), stepOf(leg)] : []);
  const routes = new Map<string, Route>();
  for (const { text, steps, table } of given.sort((a, b) => a.steps.length - b.steps.length)) {
    let end = ends.findLast((one) =>
      isDeepStrictEqual(one.steps, steps.slice(0, one.steps.length)),
    );
    if (end?.steps.length !== steps.length) {
      const path = pathOf({ steps: steps.slice(end?.steps.length) });
      ends.push((end = { steps, leg: add({ path, after: end?.leg }) }));
    }
    routes.set(text, { steps: chain(end.leg), table });
  }
  const classOf =
    'date' in dimension
      ? dateClass(dimension.timezone)
      : 'number' in dimension
        ? binClass(dimension.bins)
        : undefined;
  return { name, legs, resolve: (text) => routes.get(text)!, classOf };
}

/** Each with its key in the dimension. */
function pathsOf({ facts, name }: Naming): [key: string[], text: string][] {
  const dimension = facts.definition.dimensions[name];
  if ('date' in dimension) return [[['date'], dimension.date]];
  if ('number' in dimension) return [[['number'], dimension.number]];
  return Object.entries('levels' in dimension ? dimension.levels : {}).map(([level, given]) => {
    if (!isPlaceLevel(given))
      return [['levels', level], typeof given === 'string' ? given : given.path];
    const problem = `A level of polygons, as "${name}.${level}" is, is not offered on Spark`;
    throw new QuadcubeError(
      'unsupported',
      `${problem}. Build the cube without Spark, and load its export.`,
    );
  });
}
