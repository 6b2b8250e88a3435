/**
 * Says where points lie in polygons, by counting the edges that a ray to the east crosses. The
 * polygons' height is cut into bands, so that a point meets only the few edges of its own.
 */
import { checkBudget } from '../../runtime/budget.js';
import { newBuffer, newIds } from '../../runtime/memory/buffers.js';
import type { Box, Position } from './geometry.js';
import { orientation } from './libraries.js';

/** In the order of the rows and columns of an intersection matrix. */
export const Location = { Interior: 0, Boundary: 1, Exterior: 2 } as const;
export type Location = (typeof Location)[keyof typeof Location];

/** An edge is its lower end, its upper end, and the number of its polygon. */
const EDGE = 5;
/** Bands are widened until an edge is in no more than so many on average. */
const BANDS_PER_EDGE = 4;

export class PreparedArea {
  private readonly edges: Float64Array;
  /** Band `b` has the edges at `members[starts[b]..starts[b + 1])`, in the order of their polygons. */
  private readonly starts: Uint32Array;
  private readonly members: Uint32Array;
  private readonly south: number;
  private readonly north: number;
  private readonly scale: number;
  private readonly side = orientation();

  constructor(polygons: Position[][][], [, south, , north]: Box) {
    const edges = (this.edges = edgesOf(polygons));
    [this.south, this.north] = [south, north];
    let climbed = 0;
    for (let at = 0; at < edges.length; at += EDGE) climbed += edges[at + 3] - edges[at + 1];
    const count = edges.length / EDGE;
    const scale = Math.min(count / (north - south), (BANDS_PER_EDGE * count) / climbed);
    this.scale = Number.isFinite(scale) ? scale : 0;

    const starts = (this.starts = newIds(this.bandOf(north) + 3));
    this.eachMembership((band) => starts[band + 2]++);
    for (let band = 2; band < starts.length; band++) starts[band] += starts[band - 1];
    const members = (this.members = newIds(starts.at(-1)!));
    this.eachMembership((band, at) => (members[starts[band + 1]++] = at));
  }

  /** Whether the point would be inside after the least step east, and a still smaller one north. Of neighbours, only one owns a point. */
  owns(x: number, y: number): boolean {
    return this.locate(x, y, false) === Location.Interior;
  }

  locate(x: number, y: number, seesBoundary = true): Location {
    if (y < this.south || y > this.north) return Location.Exterior;
    const { edges, members, starts } = this;
    const band = this.bandOf(y);
    let isInside = false;
    let polygon = 0;
    for (let i = starts[band]; i < starts[band + 1]; i++) {
      const at = members[i];
      if (edges[at + 4] !== polygon) {
        if (isInside) break;
        polygon = edges[at + 4];
      }
      const x0 = edges[at];
      const y0 = edges[at + 1];
      const x1 = edges[at + 2];
      const y1 = edges[at + 3];
      if (y < y0 || y > y1 || (x > x0 && x > x1)) continue;
      const side = x < x0 && x < x1 ? -1 : this.side(x0, y0, x1, y1, x, y);
      if (side === 0 && seesBoundary) return Location.Boundary;
      // An edge holds its lower end and not its upper, so a ray through a vertex counts rightly.
      if (side < 0 && y < y1) isInside = !isInside;
    }
    return isInside ? Location.Interior : Location.Exterior;
  }

  /** Whether a segment touches or crosses an edge. */
  meetsEdge([ax, ay]: Position, [bx, by]: Position): boolean {
    const [low, high] = [Math.min(ay, by), Math.max(ay, by)];
    if (high < this.south || low > this.north) return false;
    const { edges, members, starts, side } = this;
    const [west, east] = [Math.min(ax, bx), Math.max(ax, bx)];
    const end = starts[this.bandOf(Math.min(high, this.north)) + 1];
    for (let i = starts[this.bandOf(Math.max(low, this.south))]; i < end; i++) {
      const at = members[i];
      const x0 = edges[at];
      const y0 = edges[at + 1];
      const x1 = edges[at + 2];
      const y1 = edges[at + 3];
      if (y1 < low || y0 > high || Math.max(x0, x1) < west || Math.min(x0, x1) > east) continue;
      if (areOnOneSide(side(x0, y0, x1, y1, ax, ay), side(x0, y0, x1, y1, bx, by))) continue;
      if (!areOnOneSide(side(ax, ay, bx, by, x0, y0), side(ax, ay, bx, by, x1, y1))) return true;
    }
    return false;
  }

  private bandOf(y: number): number {
    return ((y - this.south) * this.scale) | 0;
  }

  private eachMembership(visit: (band: number, at: number) => void): void {
    const { edges } = this;
    checkBudget();
    for (let at = 0; at < edges.length; at += EDGE) {
      const last = this.bandOf(edges[at + 3]);
      for (let band = this.bandOf(edges[at + 1]); band <= last; band++) visit(band, at);
    }
  }
}

const areOnOneSide = (a: number, b: number) => (a > 0 && b > 0) || (a < 0 && b < 0);

function edgesOf(polygons: Position[][][]): Float64Array {
  const count = polygons.flat().reduce((sum, ring) => sum + ring.length - 1, 0);
  const edges = new Float64Array(newBuffer(8 * EDGE * count, false));
  let at = 0;
  polygons.forEach((rings, polygon) => {
    for (const ring of rings) {
      for (let i = 1; i < ring.length; i++) {
        const rises = ring[i - 1][1] <= ring[i][1];
        const lower = ring[rises ? i - 1 : i];
        const upper = ring[rises ? i : i - 1];
        edges[at++] = lower[0];
        edges[at++] = lower[1];
        edges[at++] = upper[0];
        edges[at++] = upper[1];
        edges[at++] = polygon;
      }
    }
  });
  return edges;
}
