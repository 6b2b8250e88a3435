/** Everything that a worker can be asked to do. Loading code is most of its start, so each group waits for its first use. */
import { collectGarbage } from '../../../runtime/memory/collect-garbage.js';
import { releaseWorkMemory } from '../../../runtime/memory/work-memory.js';
import type { TaskContext } from './task-context.js';

const GROUPS = {
  pool: () => Promise.resolve({ start, warmUp, rehearse, collectGarbage: giveMemoryBack }),
  session: async () => (await import('./sessions.js')).sessionTasks,
  load: async () => (await import('../../load/load-tasks.js')).loadTasks,
  commit: async () => (await import('../../write/commit-tasks.js')).commitTasks,
  tableFile: async () =>
    (await import('../../load/table-files/table-file-tasks.js')).tableFileTasks,
  cube: async () => (await import('../../jobs/cube-tasks.js')).cubeTasks,
  export: async () => (await import('../../query/export-tasks.js')).exportTasks,
  query: async () => (await import('../../query/query-tasks.js')).queryTasks,
  update: async () => (await import('../../write/update-tasks.js')).updateTasks,
  search: async () => (await import('../../search/search-tasks.js')).searchTasks,
  reasoning: async () => (await import('../../reasoning/reasoning-tasks.js')).reasoningTasks,
  olap: async () => (await import('../../jobs/olap-tasks.js')).olapTasks,
  suggest: async () => (await import('../../jobs/suggest-tasks.js')).suggestTasks,
  validation: async () => (await import('../../validation/validation-tasks.js')).validationTasks,
};

type Group<Name extends keyof typeof GROUPS> = Awaited<ReturnType<(typeof GROUPS)[Name]>>;

export type Tasks = Group<'pool'> &
  Group<'session'> &
  Group<'load'> &
  Group<'commit'> &
  Group<'tableFile'> &
  Group<'export'> &
  Group<'query'> &
  Group<'update'> &
  Group<'cube'> &
  Group<'search'> &
  Group<'olap'> &
  Group<'suggest'> &
  Group<'reasoning'> &
  Group<'validation'>;

type Task = (input: never, context: TaskContext) => unknown;

const loaded: Partial<Record<keyof Tasks, Task>> = {};
const waiting = Object.values(GROUPS);

/** Groups are loaded in their order, which is that of their need and their cost. */
export async function taskNamed(name: keyof Tasks): Promise<Task> {
  while (!loaded[name]) Object.assign(loaded, await waiting.shift()!());
  return loaded[name];
}

function giveMemoryBack(): void {
  releaseWorkMemory();
  collectGarbage();
}

/** Gets ready to load data. */
async function start(): Promise<void> {
  await taskNamed('rebuild');
}

/** Gets ready for SPARQL, so that no request's time runs out on building the parser. */
async function warmUp(): Promise<void> {
  await taskNamed('update');
  (await import('../../../sparql/algebra/parse-query.js')).parseQuery('ASK {}');
}

let rehearsal: Iterator<void> | undefined;

/** Takes one step, and says whether there is another. */
async function rehearse(): Promise<boolean> {
  rehearsal ??= (await import('../../query/rehearsal.js')).rehearsal();
  return !rehearsal.next().done;
}
