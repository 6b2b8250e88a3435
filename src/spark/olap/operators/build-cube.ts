import { storedTables } from '../../../formats/tables/description.js';
import { rekeyedTables } from '../../../olap/definition/rekey-tables.js';
import { buildCube, changeOf } from '../../build/build-cube.js';
import { outlineOf } from '../../build/outline.js';
import { changeTables } from '../../load/tables/change-tables.js';
import type { ParametersOf, Phase } from '../operator.js';

type BuildPhase = Phase<ParametersOf<'build-cube'>>;

export const rekey: BuildPhase = async ({ definition }, snapshot, workspace, { warn }) => {
  if (!definition || Object.keys(definition.tables ?? {}).length === 0) return {};
  const outline = await outlineOf(snapshot, workspace);
  const tables = rekeyedTables(definition, storedTables(outline));
  return changeTables(snapshot, outline, tables, workspace, warn);
};

export const build: BuildPhase = async ({ definition }, snapshot, workspace, { warn }) => {
  const built = await buildCube(snapshot, definition, workspace, warn);
  return built ? changeOf(built) : {};
};
