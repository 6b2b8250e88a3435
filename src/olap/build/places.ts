/** A level that is the polygon in which a fact's point lies. */
import { shapeOf } from '../../rdf/geometry/literals.js';
import { jumpsAntimeridian, type Position } from '../../rdf/geometry/geometry.js';
import { PointReader } from '../../rdf/geometry/point-bytes.js';
import { iri } from '../../rdf/term.js';
import { GEO } from '../../rdf/vocabulary.js';
import { countKeys } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import type { QuadcubeError } from '../../runtime/errors.js';
import { IdList, newIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermText } from '../../store/dictionary/term-text.js';
import { instancesOf } from '../cube/instances.js';
import { pathOf, type Route } from '../definition/facts.js';
import { follow } from '../definition/follow.js';
import { textOf } from '../definition/keys.js';
import { wrongDefinition } from '../definition/refusal.js';
import type { PlaceLevel } from '../definition/schema.js';
import { iriParameter, parse } from '../parameters/schemas.js';
import { unknownName } from '../refusal.js';
import {
  flatten,
  listAt,
  listsOfPairs,
  numberAlike,
  pickLists,
  type Lists,
} from '../rows/lists.js';
import type { Placing } from './members.js';
import { Doubt, routeAt } from './place-facts.js';
import { PolygonSet, type Polygon } from './polygon-set.js';

/** Where GeoSPARQL has the literal of a feature or of a geometry. */
const STANDARD_GEOMETRY = `(<${GEO}hasGeometry>|<${GEO}hasDefaultGeometry>)?/(<${GEO}asWKT>|<${GEO}asGeoJSON>)`;
const GEOMETRY_ADVICE =
  'In a table, "columns.NAME.type: geometry" says that a column holds WKT. In RDF it must be a geo:wktLiteral or a geo:geoJSONLiteral.';
const LONGEST_EXAMPLE = 60;

/** A level in the making. `keys` lead to it from its dimension. */
interface Context {
  placing: Placing;
  level: PlaceLevel;
  keys: string[];
  /** As warnings name it. */
  title: string;
  refusal: (key: string, problem: string) => QuadcubeError;
}

/** For each fact, its polygons, or what `path` leads to from them. */
export function valuesByPlace(placing: Placing, name: string, level: PlaceLevel): Lists {
  const { snapshot, definition } = placing.facts;
  const keys = ['levels', name];
  const refusal = (key: string, problem: string) =>
    wrongDefinition(definition, ['dimensions', placing.name, ...keys, key], problem);
  const context = { placing, level, keys, title: `"${placing.name}.${name}"`, refusal };
  const { start, type } = sourceOf(context);
  const found = locateFacts(context, polygonsOf(context, start, type));
  if (level.path === undefined) return found;
  const onward = routeAt(placing, [...keys, 'path'], level.path, start);
  return flatten(found, follow(snapshot, pathOf(onward), found.ids));
}

function sourceOf({ placing: { facts }, level, refusal }: Context): { start: Route; type: string } {
  if (typeof level.in !== 'string') {
    const type = parse(iriParameter, level.in.class, facts.prefixes, (_, problem) =>
      refusal('in', problem),
    );
    const table = facts.tables.find((one) => iri(one.class) === type);
    return { start: { steps: [], table }, type };
  }
  const table = facts.tables.find(({ name }) => name === level.in);
  if (table) return { start: { steps: [], table }, type: iri(table.class) };
  const names = facts.tables.map(({ name }) => name);
  const problem = unknownName('table', JSON.stringify(level.in), names);
  throw refusal('in', `${problem} For RDF, write {class: …}.`);
}

function geometryRoute({ placing, level, keys, refusal }: Context, start: Route): Route {
  if (level.geometry !== undefined)
    return routeAt(placing, [...keys, 'geometry'], level.geometry, start);
  if (!start.table) return placing.facts.route(STANDARD_GEOMETRY, start);
  const columns = start.table.columns.filter(({ type }) => type === 'geometry');
  if (columns.length === 1) return placing.facts.columnRoute(columns[0]);
  const advice = columns.length > 0 ? 'Name one as "geometry".' : GEOMETRY_ADVICE;
  throw refusal('in', `The table has ${columns.length} columns of geometries. ${advice}`);
}

function polygonsOf(context: Context, start: Route, type: string): PolygonSet {
  const { placing, title, refusal } = context;
  const { snapshot } = placing.facts;
  const { dictionary } = snapshot;
  const nodes = Uint32Array.from(new Set(instancesOf(snapshot, type).nodes));
  if (nodes.length === 0) throw refusal('in', `Nothing is of the class ${type}.`);
  const literals = follow(snapshot, pathOf(geometryRoute(context, start)), nodes);
  const polygons: (Polygon & { term: string })[] = [];
  const [shapeless, uncut] = [new Doubt(), new Doubt()];
  nodes.forEach((node, i) => {
    checkBudget();
    const term = dictionary.term(node);
    const shapes = Array.from(listAt(literals, i), (id) => shapeOf(dictionary.term(id)));
    const areas = shapes.flatMap((shape) =>
      shape?.dimension === 2 ? [{ node, shape, term }] : [],
    );
    if (areas.length === 0 || shapes.includes(undefined)) shapeless.note(1, () => term);
    if (areas.some(({ shape }) => jumpsAntimeridian(shape.parts))) uncut.note(1, () => term);
    polygons.push(...areas);
  });
  if (polygons.length === 0)
    throw refusal('in', `None has a polygon, as ${shapeless.example} has not. ${GEOMETRY_ADVICE}`);
  const message = `Places of the level ${title} have no polygon, or one that cannot be read, so no fact lies in it.`;
  shapeless.report(placing, 'not-a-polygon', message);
  const doubt = `Polygons of the level ${title} have an edge across more than 180 degrees, and so hold facts all around the Earth. If they cross the antimeridian, cut them there.`;
  uncut.report(placing, 'uncut-antimeridian', doubt);
  return new PolygonSet(polygons.sort((a, b) => Number(a.term > b.term) - Number(a.term < b.term)));
}

function locateFacts(context: Context, polygons: PolygonSet): Lists {
  const { placing, level, keys, title, refusal } = context;
  const { facts, nodes } = placing;
  const { dictionary } = facts.snapshot;
  const given =
    level.point === undefined ? (['longitude', 'latitude'] as const) : (['point'] as const);
  const columns = given.map((key) =>
    follow(facts.snapshot, pathOf(routeAt(placing, [...keys, key], level[key]!)), nodes),
  );
  const { numbers, firsts } = numberAlike(columns, nodes.length);
  const counts = newIds(firsts.length);
  countKeys(numbers, counts);
  const positionsOf = (level.point === undefined ? coordinateReader : geometryReader)(dictionary);

  const [unread, outside, shared] = [new Doubt(), new Doubt(), new Doubt()];
  const [owners, found] = [new IdList(), new IdList()];
  let isAnyRead = false;
  firsts.forEach((first, i) => {
    if (i % 256 === 0) checkBudget();
    const values = columns.map((column) => listAt(column, first));
    if (values.every(({ length }) => length === 0)) return;
    const positions = positionsOf(values);
    if (!positions) return unread.note(counts[i], () => shown(dictionary, values));
    isAnyRead = true;
    for (const [x, y] of positions) {
      const around = polygons.around(x, y);
      const doubt = around.isShared ? shared : around.nodes.length === 0 ? outside : undefined;
      doubt?.note(counts[i], () => `longitude ${x}, latitude ${y}`);
      for (const node of around.nodes) {
        owners.push(i);
        found.push(node);
      }
    }
  });

  if (!isAnyRead && unread.count > 0) {
    const advice =
      level.point === undefined
        ? 'Each must be one number, and the latitude between -90 and 90.'
        : GEOMETRY_ADVICE;
    throw refusal(given[0], `No fact has a point, as ${unread.example} is none. ${advice}`);
  }
  const unknown = `of the level ${title}, and are (unknown) there.`;
  unread.report(placing, 'not-a-point', `Facts have no usable point for the polygons ${unknown}`);
  outside.report(placing, 'outside-polygons', `Facts lie outside all polygons ${unknown}`);
  const message = `Facts lie on a border between polygons of the level ${title}. Each counts in one: that to the east, or else to the north.`;
  shared.report(placing, 'on-border', message);
  return pickLists(listsOfPairs(owners.view(), found.view(), firsts.length), numbers);
}

/** Gives nothing if the values are no points. */
type PositionReader = (values: Uint32Array[]) => Position[] | undefined;

function coordinateReader(dictionary: Dictionary): PositionReader {
  return (values) => {
    const [x, y] = values.map((ids) => (new Set(ids).size === 1 ? dictionary.number(ids[0]) : NaN));
    return Math.abs(x) <= 360 && Math.abs(y) <= 90 ? [[x, y]] : undefined;
  };
}

function geometryReader(dictionary: Dictionary): PositionReader {
  const [text, point] = [new TermText(dictionary), new PointReader()];
  return ([ids]) => {
    const positions: Position[] = [];
    for (const id of ids) {
      if (point.read(text.seek(id))) positions.push([point.longitude, point.latitude]);
      else {
        const shape = shapeOf(dictionary.term(id));
        if (!shape || shape.dimension > 0) return undefined;
        for (const position of shape.parts.points) positions.push(position);
      }
    }
    return positions;
  };
}

function shown(dictionary: Dictionary, values: Uint32Array[]): string {
  const texts = values.map((ids) =>
    Array.from(ids, (id) => textOf(dictionary.term(id))).join(', '),
  );
  return texts.map((text) => JSON.stringify(text.slice(0, LONGEST_EXAMPLE))).join(' and ');
}
