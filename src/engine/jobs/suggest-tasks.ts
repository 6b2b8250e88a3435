/** A worker's side of guessing a cube's definition. */
import { metaGraphs } from '../../olap/cube/meta-graphs.js';
import { draftFromSnapshot } from '../../olap/suggest/draft-snapshot.js';
import { finishDraft } from '../../olap/suggest/draft.js';
import { draftFromTables } from '../../olap/suggest/tables/draft-tables.js';
import type { NamedTable } from '../../olap/suggest/tables/links.js';
import type { TaskContext } from '../pool/worker/task-context.js';

export interface Asked {
  base?: string;
  preview?: boolean;
}

export const suggestTasks = {
  suggestForTables: ({ tables, base, preview }: Asked & { tables: NamedTable[] }) =>
    finishDraft({ ...draftFromTables(tables), base }, preview),

  suggestForSnapshot: ({ base, preview }: Asked, { snapshot }: TaskContext) =>
    finishDraft(
      { ...draftFromSnapshot(snapshot), base, holdsCube: metaGraphs(snapshot).length > 0 },
      preview,
    ),
};
