/** Building a cube in a load, and its tables. Each task loads only its own code, on first use. */
import type { Building } from '../../olap/build/prepare.js';
import type { Definition } from '../../olap/definition/schema.js';
import type { Portion } from '../../olap/rows/quad-batches.js';
import type { TableInput } from '../../olap/table/planning/request.js';
import type { Warning } from '../../rdf/warnings.js';
import { FragmentBuilder } from '../../store/change/fragment.js';
import type { TaskContext } from '../pool/worker/task-context.js';
import type { TableTask } from './write-table.js';

/** The module is kept here, since importing one takes a tenth of a millisecond even when it is loaded. */
let tables: typeof import('./write-table.js') | undefined;
const tableCode = async () => (tables ??= await import('./write-table.js'));
const buildingCode = () => import('../../olap/build/prepare.js');

export const cubeTasks = {
  /** Done while another worker writes a table's rows, and this one would be idle. */
  async warmUpCubes(): Promise<void> {
    await Promise.all([buildingCode(), tableCode()]);
  },

  readDefinition: async ({ text, name }: { text: string; name: string }) =>
    (await import('../../olap/definition/read.js')).readDefinition(text, name),

  prepareBuilding: async (definition: Definition | undefined, { snapshot }: TaskContext) =>
    (await buildingCode()).prepareBuilding(snapshot, definition),

  async writeCube(
    { building, ...portion }: Portion & { building: Building },
    { snapshot }: TaskContext,
  ) {
    const { writeCube } = await import('../../olap/build/write.js');
    const builder = new FragmentBuilder(snapshot.dictionary.fork());
    const warnings: Warning[] = [];
    writeCube(building, { snapshot, builder, ...portion, warn: (one) => void warnings.push(one) });
    return { fragment: builder.finish(), warnings };
  },

  prepareTables: async (_: undefined, { snapshot }: TaskContext) =>
    (await tableCode()).prepareTables(snapshot),

  table: async (task: TableTask, context: TaskContext) =>
    (await tableCode()).writeTable(task, context),

  async explainTable(request: TableInput, { snapshot }: TaskContext) {
    const { explainTable } = await import('../../olap/explain/explain.js');
    return explainTable(snapshot, (await tableCode()).parseTable(request));
  },
};
