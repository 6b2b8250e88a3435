import type { Term } from '../../../rdf/term.js';
import type { Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';

export interface UnitCount {
  rows: number;
  units: number;
  /** A unit with the most rows, if that is more than one. */
  fullest?: Term;
}

/** For a relation with a column `unit`. Hashes are much cheaper to shuffle, and mostly prove that none repeats. */
export async function countUnits(relation: Sql, workspace: Workspace): Promise<UnitCount> {
  const [hashed] = await workspace.rows<UnitCount>(
    `SELECT count(*) AS rows, count(DISTINCT xxhash64(unit)) AS units FROM ${relation}`,
  );
  const { rows } = hashed;
  if (hashed.units === rows) return { rows, units: rows };
  const [{ units, fullest }] = await workspace.rows<UnitCount>(
    `SELECT count(*) AS units, max_by(unit, n) AS fullest
    FROM (SELECT unit, count(*) AS n FROM ${relation} GROUP BY unit)`,
  );
  return units < rows ? { rows, units, fullest } : { rows, units };
}
