/** Finds the geometries of one layer of the index that a spatial filter may pass, for one probe at a time. */
import { boxesAround } from '../../rdf/geometry/ellipsoid.js';
import type { Box } from '../../rdf/geometry/geometry.js';
import { unlessMalformed, type ShapeCache } from '../../rdf/geometry/literals.js';
import { PointReader } from '../../rdf/geometry/point-bytes.js';
import {
  AREA_AND_POINT,
  holds,
  POINT_AND_AREA,
  type Relation,
} from '../../rdf/geometry/relations.js';
import type { PreparedArea } from '../../rdf/geometry/prepared-area.js';
import { Shape } from '../../rdf/geometry/shape.js';
import { doubleOf, isNumeric, valueOf, type Value } from '../../rdf/value.js';
import { checkBudget } from '../../runtime/budget.js';
import type { IdList } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermText } from '../../store/dictionary/term-text.js';
import type { Expression, Variable } from '../algebra/algebra.js';
import { createFunctionContext, findFunction } from '../functions/functions.js';
import { shapeOfValue } from './geo-functions.js';
import { BLOCK_POINTS, type Geometries, type GeometrySource } from './geometries.js';
import type { SpatialFilter } from './spatial-filter.js';

/** The id that the probe has for a variable. */
type Probe = (variable: Variable) => number;
/** Which of the geometries in a box are wanted. */
interface Test {
  /** An area says for each `Location` whether a point there is, which costs no call and no object. */
  point: ((x: number, y: number) => boolean) | { area: PreparedArea; wanted: boolean[] };
  shape: (id: number) => boolean;
}

const ALL: Test = { point: () => true, shape: () => true };

/** For a relation it finds exactly those that pass. For a distance, those whose boxes are near enough. */
export class GeometrySearch {
  private readonly context = createFunctionContext();
  private readonly shapes: ShapeCache<number>;
  private readonly dictionary: Dictionary;
  private readonly text: TermText;
  private readonly point = new PointReader();
  /** Whether the relation holds, by where a point lies in an area: if the point is found, and if it is the probe. */
  private readonly ofFoundPoint: boolean[] = [];
  private readonly ofGivenPoint: boolean[] = [];

  constructor(
    private readonly filter: SpatialFilter,
    private readonly geometries: Geometries,
    { dictionary, cache }: GeometrySource,
  ) {
    this.dictionary = dictionary;
    this.shapes = cache;
    this.text = new TermText(dictionary);
    if (!('relation' in filter)) return;
    const pointFirst = POINT_AND_AREA.map((matrix) => filter.relation(matrix, 0, 2));
    const areaFirst = AREA_AND_POINT.map((matrix) => filter.relation(matrix, 2, 0));
    this.ofFoundPoint = filter.isFirst ? pointFirst : areaFirst;
    this.ofGivenPoint = filter.isFirst ? areaFirst : pointFirst;
  }

  /** Appends each id once. */
  find(probe: Probe, found: IdList): void {
    const { filter, point } = this;
    const { other } = filter;
    const id = other.type === 'variable' ? probe(other.variable) : 0;
    if ('relation' in filter && id !== 0 && point.read(this.text.seek(id)))
      return this.findAt(point.longitude, point.latitude, filter, found);
    const value = id === 0 ? this.valueOf(other, probe) : undefined;
    const shape = id === 0 ? value && shapeOfValue(value, this.context) : this.shapes.get(id);
    if (!shape) return;
    if ('relation' in filter) return this.findRelated(shape, filter, found);

    const limit = this.valueOf(filter.limit, probe);
    // A limit that is a float is compared as a double, so it needs no more slack than rounding does.
    const reach = limit && isNumeric(limit) ? doubleOf(limit) * filter.unit.size * (1 + 1e-9) : NaN;
    if (!shape.box || !(reach >= 0)) return;
    const boxes = filter.unit.isAngle ? [grown(shape.box, reach)] : boxesAround(shape.box, reach);
    boxes.forEach((box, i) => this.search(box, ALL, found, boxes[i - 1]?.[2]));
  }

  private findAt(x: number, y: number, filter: Related, found: IdList): void {
    const shape = (id: number) => {
      const own = this.shapes.get(id)!;
      if (own.isArea) return this.ofGivenPoint[own.area.locate(x, y)];
      return passes(filter, own, Shape.at(x, y));
    };
    const point = () => passes(filter, Shape.at(x, y), Shape.at(x, y));
    this.search([x, y, x, y], { point, shape }, found);
  }

  private findRelated(given: Shape, filter: Related, found: IdList): void {
    if (!given.box) {
      // Empty geometries equal each other.
      if (passes(filter, given, given)) found.append(this.geometries.empty);
      return;
    }
    const point: Test['point'] = given.isArea
      ? { area: given.area, wanted: this.ofFoundPoint }
      : (x, y) => passes(filter, Shape.at(x, y), given);
    const shape = (id: number) => passes(filter, this.shapes.get(id)!, given);
    this.search(given.box, { point, shape }, found);
  }

  /** What reaches as far west as `searchedTo` was found with the box before. */
  private search(box: Box, { point, shape }: Test, found: IdList, searchedTo = -Infinity): void {
    const { blockTree, shapes, shapeTree } = this.geometries;
    const [west, south, east, north] = box;
    let blocks = 0;
    for (const block of blockTree?.search(west, south, east, north) ?? []) {
      if (++blocks % 64 === 0) checkBudget();
      searchBlock(this.geometries, block, box, searchedTo, point, found);
    }
    for (const item of shapeTree?.search(west, south, east, north, (_, x) => x > searchedTo) ?? [])
      if (shape(shapes[item])) found.push(shapes[item]);
  }

  private valueOf(expression: Expression, probe: Probe): Value | undefined {
    if (expression.type === 'term') return valueOf(expression.term);
    if (expression.type === 'variable') {
      const id = probe(expression.variable);
      return id === 0 ? undefined : valueOf(this.dictionary.term(id));
    }
    if (expression.type !== 'call') return undefined;
    const operands = expression.operands.map((operand) => this.valueOf(operand, probe));
    if (!operands.every((operand) => operand !== undefined)) return undefined;
    return findFunction(expression.name)!.apply(operands, this.context);
  }
}

function searchBlock(
  { points, positions }: Geometries,
  block: number,
  box: Box,
  searchedTo: number,
  test: Test['point'],
  found: IdList,
): void {
  const end = Math.min((block + 1) * BLOCK_POINTS, points.length);
  for (let i = block * BLOCK_POINTS; i < end; i++) {
    const x = positions[2 * i];
    const y = positions[2 * i + 1];
    if (x < box[0] || x > box[2] || y < box[1] || y > box[3] || x <= searchedTo) continue;
    if (typeof test === 'function' ? test(x, y) : test.wanted[test.area.locate(x, y)])
      found.push(points[i]);
  }
}

interface Related {
  relation: Relation;
  isFirst: boolean;
}

function passes({ relation, isFirst }: Related, found: Shape, given: Shape): boolean {
  checkBudget();
  const [a, b] = isFirst ? [found, given] : [given, found];
  return unlessMalformed(() => holds(relation, a, b)) ?? false;
}

function grown([west, south, east, north]: Box, reach: number): Box {
  const margin = reach + 1e-12 * Math.max(-west, east, -south, north);
  return [west - margin, south - margin, east + margin, north + margin];
}
