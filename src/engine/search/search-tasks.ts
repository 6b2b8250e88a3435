import { OnDemand } from '../../runtime/on-demand.js';
import type { TaskContext } from '../pool/worker/task-context.js';
import type { SearchRequest } from './search.js';

const finding = new OnDemand(() => import('./find-resources.js'));

export const searchTasks = {
  search: (request: SearchRequest, { snapshot }: TaskContext) =>
    finding.get().findResources(request, snapshot),
};
