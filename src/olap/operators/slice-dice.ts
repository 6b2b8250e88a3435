import { z } from 'zod';
import type { Warning } from '../../rdf/warnings.js';
import { cubeOf, type Cube } from '../cube/cube.js';
import { dropModules, forget } from '../cube/forget.js';
import { findMembers, type Members } from '../cube/names/names.js';
import { cellsThatGo, membersThatGo } from '../cube/slicing.js';
import { defineOperator, type Work } from '../operator.js';
import { keysByDimension, object } from '../parameters/schemas.js';

const parameters = object({
  coordinates: z
    .array(keysByDimension)
    .min(1, 'It needs at least one vector.')
    .describe('Vectors of a member for some dimensions. A cell stays if it lies under one.'),
  inherited: z
    .boolean()
    .default(true)
    .describe('Whether the more general cells, whose knowledge those inherit, stay too.'),
});

type Parameters = z.output<typeof parameters>;

export const sliceDice = defineOperator({
  summary: 'Keeps the cells at some coordinates and drops the others.',
  parameters,
  check: (step, snapshot) => void findVectors(cubeOf(snapshot), step),
  passes: [{ derive }],
});

function findVectors(cube: Cube, { coordinates }: Parameters): Members[][] {
  return coordinates.map((entries, i) => findMembers(cube, entries, `coordinates[${i}]`));
}

export function whatGoes(
  cube: Cube,
  step: Parameters,
): { cells: Uint32Array; members: Uint32Array; warnings: Warning[] } {
  const vectors = findVectors(cube, step);
  const cells = cellsThatGo(cube, vectors, step.inherited);
  const keepsNone = cells.length > 0 && cells.length === cube.cells.length;
  const given = step.coordinates[0].map(({ name, value }) => `${name.text} = ${value.text}`);
  const warning = {
    code: 'no-cell-kept',
    message: 'No cell lies at the coordinates, so all cells were dropped.',
    count: cells.length,
    example: given.join(', '),
  };
  return { cells, members: membersThatGo(cube, vectors), warnings: keepsNone ? [warning] : [] };
}

function derive(step: Parameters, work: Work): void {
  const cube = cubeOf(work.snapshot);
  const { cells, members, warnings } = whatGoes(cube, step);
  forget(cube, cells, members, work);
  if (work.part !== 0) return;
  for (const warning of warnings) work.warn(warning);
  for (const modules of [cube.asserted, cube.inferred]) dropModules(modules, cells, work);
}
