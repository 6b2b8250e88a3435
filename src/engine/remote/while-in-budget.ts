import { checkBudget } from '../../runtime/budget.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { RemoteAccess } from './access.js';
import { withoutSecrets } from './credentials.js';

const NAP_MS = 20;

/**
 * Checks the task's budget while `work` waits for a server, and aborts the download once it is spent.
 * Its errors quote no credentials.
 */
export async function whileInBudget<Result>(
  remote: RemoteAccess,
  work: (download: AbortController) => Promise<Result>,
): Promise<Result> {
  const download = new AbortController();
  const watch = setInterval(() => {
    try {
      checkBudget();
    } catch (error) {
      download.abort(error);
    }
  }, NAP_MS);
  try {
    return await work(download);
  } catch (error) {
    if (!(error instanceof QuadcubeError)) throw error;
    throw new QuadcubeError(error.code, withoutSecrets(error.message, remote.headers), error.place);
  } finally {
    clearInterval(watch);
  }
}
