/** The modules that an operator on graphs rewrites. */
import { z } from 'zod';
import { gather } from '../../runtime/memory/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { cellsAtLevels } from '../cube/cells-at.js';
import { cubeOf, type Cube } from '../cube/cube.js';
import { metaGraphs } from '../cube/meta-graphs.js';
import { findCell, findLevels } from '../cube/names/names.js';
import { byDimension, iriParameter, object } from '../parameters/schemas.js';
import { IdSet } from '../rows/id-set.js';

const scopeShape = {
  cells: z.array(iriParameter).optional().describe('Scope: the modules of these cells.'),
  levels: byDimension.optional().describe('Scope: the modules of the cells at just these levels.'),
  graphs: z.array(iriParameter).optional().describe('Scope: these graphs.'),
};

export type ScopeParameters = z.output<z.ZodObject<typeof scopeShape>>;

/** The schema of an operator with these parameters and a scope. */
export function scoped<Shape extends z.ZodRawShape>(shape: Shape) {
  return object({ ...shape, ...scopeShape }).superRefine((step, context) => {
    const given = Object.keys(scopeShape).filter((key) => Reflect.get(step, key) !== undefined);
    if (given.length < 2) return;
    const message = `The scope is already given by "${given[0]}".`;
    context.addIssue({ code: 'custom', path: [given[1]], message });
  });
}

export function scopeOf(snapshot: Snapshot, step: ScopeParameters): IdSet {
  return new IdSet(snapshot, graphsInScope(snapshot, step));
}

export function graphsInScope(snapshot: Snapshot, step: ScopeParameters): ArrayLike<number> {
  const { graphs } = step;
  if (graphs) return graphs.map((name) => snapshot.dictionary.find(name)).filter((id) => id !== 0);
  const cube = cubeOf(snapshot);
  const cells = cellsInScope(cube, step);
  return cells ? gather(cube.asserted.graphs, cells) : otherThanMeta(snapshot);
}

/** For a step without `graphs`. Undefined where neither it nor the cube has cells to give. */
export function cellsInScope(
  cube: Cube,
  { cells, levels }: ScopeParameters,
): Uint32Array | undefined {
  if (cells) return Uint32Array.from(cells, (name) => findCell(cube, name, 'cells'));
  if (!levels && cube.cells.length === 0) return undefined;
  return cellsAtLevels(cube, findLevels(cube, levels ?? [], 'levels'));
}

export function otherThanMeta(snapshot: Snapshot): Uint32Array {
  const meta = metaGraphs(snapshot);
  return snapshot.tensor.data.graphs.filter((graph) => !meta.includes(graph));
}
