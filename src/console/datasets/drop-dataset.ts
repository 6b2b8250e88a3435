import { Refusal, datasetPath, request } from '../api/request.js';
import type { Dataset } from '../api/shapes.js';
import { counted } from '../widgets/amounts.js';

const isRefused = (error: unknown, status: number) =>
  error instanceof Refusal && error.problem.status === status;

/** Asks with the size that the dataset has now, and destroys no other state than that. False if the user declines. */
export async function dropDataset({ name, live }: Dataset): Promise<boolean> {
  const path = datasetPath(name);
  for (let news = ''; ; news = 'It has changed meanwhile. ') {
    const response = await request(path, {
      cache: 'no-store',
      headers: { Accept: 'application/json' },
    }).catch((error: unknown) => {
      // A live result that cannot be computed has no size.
      if (!live || !isRefused(error, 409)) throw error;
    });
    const now = (await response?.json()) as Dataset | undefined;
    const what = now ? `the ${counted(now.quads, 'quad')} of` : 'the live result';
    if (!confirm(`${news}Delete ${what} “${name}”? This cannot be undone.`)) return false;
    try {
      await request(path, {
        method: 'DELETE',
        headers: { 'If-Match': response?.headers.get('ETag') ?? '*' },
      });
      return true;
    } catch (error) {
      if (!isRefused(error, 412)) throw error;
    }
  }
}
