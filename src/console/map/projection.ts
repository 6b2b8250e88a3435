import type { Part, Position } from './shapes.js';

/** The least extent in degrees, so that a single point has surroundings. */
const LEAST_SPAN = 0.02;
/** The longer side of all shapes, in the drawing's units. */
export const EXTENT = 1000;

/**
 * Equirectangular, true to scale at the shapes' middle latitude. The origin is their centre, since
 * browsers draw with 32-bit numbers.
 */
export class Projection {
  readonly width: number;
  readonly height: number;
  private readonly centre: Position;
  /** Units for a degree of longitude, and of latitude. */
  private readonly units: [number, number];

  constructor(parts: Part[]) {
    let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const [x, y] of parts.flatMap(({ paths }) => paths.flat()))
      [west, south, east, north] = [
        Math.min(west, x),
        Math.min(south, y),
        Math.max(east, x),
        Math.max(north, y),
      ];
    this.centre = [(west + east) / 2, (south + north) / 2];
    const narrowing = Math.max(0.2, Math.cos((this.centre[1] * Math.PI) / 180));
    const spans = [(east - west) * narrowing, north - south];
    const least = Math.max(...spans) > 0 ? Math.max(...spans) / 10 : LEAST_SPAN;
    const [width, height] = spans.map((span) => Math.max(span, least));
    const unit = EXTENT / Math.max(width, height);
    [this.width, this.height] = [width * unit, height * unit];
    this.units = [unit * narrowing, -unit];
  }

  /** Axis 0 is the longitude, and 1 the latitude. */
  toUnits(degrees: number, axis: number): number {
    return (degrees - this.centre[axis]) * this.units[axis];
  }

  toDegrees(units: number, axis: number): number {
    return units / this.units[axis] + this.centre[axis];
  }

  /** SVG path data. A point is a line without length, which a round cap makes a dot. */
  pathOf({ kind, paths }: Part): string {
    const at = ([x, y]: Position) =>
      `${this.toUnits(x, 0).toFixed(3)} ${this.toUnits(y, 1).toFixed(3)}`;
    if (kind === 'point')
      return paths
        .flat()
        .map((position) => `M${at(position)}h0`)
        .join('');
    return paths
      .map((path) => `M${path.map(at).join('L')}${kind === 'polygon' ? 'Z' : ''}`)
      .join('');
  }
}

/** About `count` round numbers of degrees from `a` to `b`, and from `-most` to `most`. */
export function roundDegrees(a: number, b: number, count: number, most: number): number[] {
  const [low, high] = [Math.min(a, b), Math.max(a, b)];
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const steps = rough > 10 ? [15, 30, 45, 90] : [1, 2, 5, 10].map((factor) => factor * power);
  const step = steps.find((step) => step >= rough) ?? 90;
  const first = Math.ceil(Math.max(low, -most) / step);
  const length = Math.floor(Math.min(high, most) / step) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(10)));
}
