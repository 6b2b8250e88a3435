/** The polygons of a level, and which of them a point lies in. */
import type Flatbush from 'flatbush';
import { flatbush } from '../../rdf/geometry/libraries.js';
import { Location } from '../../rdf/geometry/prepared-area.js';
import type { Shape } from '../../rdf/geometry/shape.js';

export interface Polygon {
  node: number;
  shape: Shape;
}

export class PolygonSet {
  private readonly tree: Flatbush;

  /** There is at least one. Where nothing else decides between two, the earlier is taken. */
  constructor(private readonly polygons: Polygon[]) {
    this.tree = new (flatbush())(polygons.length);
    for (const { shape } of polygons) this.tree.add(...shape.box!);
    this.tree.finish();
  }

  /**
   * A point on a border lies in just one of the neighbours, so that rows add up: the one to its east,
   * or else to its north. Since that goes by place, a county and its state agree on it.
   */
  around(x: number, y: number): { nodes: number[]; isShared: boolean } {
    const { polygons } = this;
    const touched = this.tree
      .search(x, y, x, y)
      .filter((i) => polygons[i].shape.area.locate(x, y) !== Location.Exterior);
    if (touched.length < 2) return { nodes: touched.map((i) => polygons[i].node), isShared: false };
    const owners = touched.filter((i) => polygons[i].shape.area.owns(x, y));
    const chosen = owners.length > 0 ? owners : [Math.min(...touched)];
    const nodes = [...new Set(chosen.map((i) => polygons[i].node))];
    return { nodes, isShared: touched.some((i) => !nodes.includes(polygons[i].node)) };
  }
}
