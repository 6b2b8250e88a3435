/** How many cells and entities make up an air-traffic cube of some size. */

export const DIMENSIONS = {
  Aircraft: ['All', 'Type', 'Model'],
  Location: ['All', 'Region', 'Segment'],
  Date: ['All', 'Year', 'Month', 'Day'],
  Importance: ['All', 'Package', 'Importance'],
};

export type DimensionName = keyof typeof DIMENSIONS;

/** By depth in the tree of cells, the dimensions in which a cell is a level finer than its parent. */
export const REFINED: DimensionName[][] = [
  [],
  ['Location'],
  ['Date', 'Importance'],
  ['Location', 'Date', 'Aircraft'],
  ['Date', 'Importance'],
  ['Aircraft'],
];

/** At the published size: how many of each entity a cell at `depth` has, and the quads of each. */
const ENTITIES = {
  /** With two runways, six taxiways and a VOR, whose frequency each child cell states. */
  airports: { depth: 1, count: 30, quads: 18 },
  warnings: { depth: 3, count: 180, quads: 4 },
  monthlyFiller: { depth: 3, count: 2400, quads: 2.1 },
  contaminations: { depth: 4, count: 120, quads: 12 },
  closures: { depth: 5, count: 480, quads: 11 },
  dailyFiller: { depth: 5, count: 2400, quads: 2.1 },
};

export type Entity = keyof typeof ENTITIES;

const PUBLISHED = { quads: 33_916_566, fanOut: 5 };
/** The dimensions, levels and axioms. */
const FIXED_QUADS = 125;

export class Shape {
  readonly fanOut: number;
  /** The fraction of the published number of entities that a cell gets. */
  private readonly scale: number;
  private readonly owed = new Map<Entity, number>();

  /** The number of cells goes with the fifth power of the fan-out; entities make up the rest. */
  constructor(quads: number) {
    const fanOut = PUBLISHED.fanOut * (quads / PUBLISHED.quads) ** (1 / 7);
    this.fanOut = Math.max(2, Math.round(fanOut));
    let [low, high] = [0, 64];
    while (high - low > 1e-7) {
      const middle = (low + high) / 2;
      if (this.quadsAt(middle) < quads) low = middle;
      else high = middle;
    }
    this.scale = Math.abs(low - 1) < 0.01 ? 1 : low;
  }

  /** How many the next cell gets: at least one, with fractions carried over to the cell after. */
  take(entity: Entity): number {
    const due = (this.owed.get(entity) ?? 0) + Math.max(1, this.scale * ENTITIES[entity].count);
    this.owed.set(entity, due % 1);
    return Math.floor(due);
  }

  private quadsAt(scale: number): number {
    const cellsAt = (depth: number) => this.fanOut ** depth;
    const entitiesOf = ({ depth, count }: { depth: number; count: number }) =>
      cellsAt(depth) * Math.max(1, scale * count);
    let quads = FIXED_QUADS + this.fanOut * entitiesOf(ENTITIES.airports);
    // Six meta statements describe a cell, and three a member.
    REFINED.forEach((refined, depth) => (quads += cellsAt(depth) * (6 + 3 * refined.length)));
    for (const entity of Object.values(ENTITIES)) quads += entitiesOf(entity) * entity.quads;
    return quads;
  }
}
