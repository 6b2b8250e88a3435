/** A worker's side of guessing a cube's definition. */
import { draftFromSnapshot } from '../../olap/suggest/draft-snapshot.js';
import { finishDraft } from '../../olap/suggest/draft.js';
import { draftFromTables } from '../../olap/suggest/tables/draft-tables.js';
import type { NamedTable } from '../../olap/suggest/tables/links.js';
import type { TaskContext } from '../pool/worker/task-context.js';

export const suggestTasks = {
  suggestForTables: ({ tables, base }: { tables: NamedTable[]; base?: string }) =>
    finishDraft({ ...draftFromTables(tables), base }),

  suggestForSnapshot: ({ base }: { base?: string }, { snapshot }: TaskContext) =>
    finishDraft({ ...draftFromSnapshot(snapshot), base }),
};
