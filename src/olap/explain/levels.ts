/** From a cell to its members at some levels of one dimension. */
import { checkBudget } from '../../runtime/budget.js';
import { reach } from '../cube/links.js';
import { olap } from '../cube/vocabulary.js';
import type { LevelField } from '../table/planning/fields.js';
import { levelHeading } from '../table/headings.js';
import type { Ways } from '../table/ways.js';
import type { Cells } from './cells.js';
import type { Names } from './names.js';
import { values, type Lines } from './syntax.js';

/** Binds `members`, one for each field, once for each of the ways. */
export function levelPattern(
  names: Names,
  cells: Cells,
  cell: string,
  fields: LevelField[],
  ways: Ways,
  members: string[],
): Lines {
  const { cube } = cells;
  const [{ dimension, dimensionName }] = fields;
  const headings = fields.map((field) => levelHeading(cube, field));
  const rows = Array.from(ways.owners, (code, way) => [
    dimension.used[code],
    ...headings.map(({ nodes }, i) => nodes[ways.ranks[i][way]]),
  ]);
  const own = fields.findIndex((_, i) => rows.every((row) => row[i + 1] === row[0]));
  const start = own < 0 ? names.variable(dimensionName) : members[own];
  const lines = cells.member(cell, dimension, start);

  const steps = climb(cells, fields).filter(({ field }) => field !== own);
  if (!leadsTo(cells, fields, steps, rows)) {
    const kept = <T>(row: T[]) => row.filter((_, i) => own < 0 || i !== own + 1);
    return [
      ...lines,
      ...values(
        kept([start, ...members]),
        rows.map((row) => kept(row).map(names.id)),
      ),
    ];
  }
  for (const { field, from } of steps) {
    lines.push(
      cells.triple(members[from] ?? start, cells.rollUp.path, members[field]),
      cells.triple(members[field], names.term(olap.atLevel), names.id(fields[field].level)),
    );
  }
  return lines;
}

/** Fields by their places. A `from` of -1 is the cell's own member. */
interface Step {
  field: number;
  from: number;
}

/** Each level is reached from the nearest one below it, so that all lie along one chain. */
function climb({ cube }: Cells, fields: LevelField[]): Step[] {
  const { hierarchy } = cube;
  const reached = fields.map(
    (field) =>
      new Set(hierarchy.levelsOf(reach(levelHeading(cube, field).nodes, hierarchy.parents))),
  );
  const below = fields.map(({ level }, i) =>
    [...fields.keys()].filter((other) => other !== i && reached[other].has(level)),
  );
  const order = [...fields.keys()].sort((a, b) => below[a].length - below[b].length);
  return order.map((field, i) => ({
    field,
    from: order.slice(0, i).findLast((other) => below[field].includes(other)) ?? -1,
  }));
}

/** Whether the steps find just these rows of a cell's member and the fields' members. Those of a ragged hierarchy do not. */
function leadsTo(cells: Cells, fields: LevelField[], steps: Step[], rows: number[][]): boolean {
  const levels = cells.stated(olap.atLevel);
  let found = Array.from(fields[0].dimension.used, (member) => [
    member,
    ...fields.map(() => member),
  ]);
  for (const { field, from } of steps) {
    found = found.flatMap((row) => {
      checkBudget();
      const members = reach([row[from + 1]], ...cells.rollUp.links).filter((member) =>
        levels.from(member).includes(fields[field].level),
      );
      return Array.from(members, (member) => row.with(field + 1, member));
    });
  }
  const wanted = new Set(rows.map(String));
  return found.length === rows.length && found.every((row) => wanted.has(String(row)));
}
