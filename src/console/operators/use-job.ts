import { useEffect, useRef, useState } from 'preact/hooks';
import { deleteJob, followJob, startJob } from '../api/jobs.js';
import { Refusal } from '../api/request.js';
import type { Job, Step } from '../api/shapes.js';
import { tabStorage } from '../shell/tab-storage.js';
import { useAction } from '../widgets/use-action.js';

interface Remembered {
  id: string;
  steps: Step[];
}

const EXPIRED = 'The server no longer has the result of this job. Run it again.';

/**
 * The job that was last run on a dataset. The server holds it until the next one or its expiry, and
 * the tab remembers it, so a reload finds it running or done. A link has only its steps.
 */
export function useJob(dataset: string) {
  const key = `job ${dataset}`;
  const action = useAction<Job>();
  const held = useRef(tabStorage.get(key) as Remembered | null);
  const [ran, setRan] = useState(held.current?.steps);
  const hold = (job: Remembered | null) => {
    if (held.current) void deleteJob(held.current.id);
    tabStorage.set(key, (held.current = job));
  };
  useEffect(() => {
    const id = held.current?.id;
    if (id === undefined) return;
    action.start((signal, report) =>
      followJob(id, report, signal).catch((error: unknown) => {
        if (!(error instanceof Refusal) || error.problem.status !== 404) throw error;
        hold(null);
        throw new Error(EXPIRED);
      }),
    );
  }, []);
  const { value, error, running, cancelled } = action;
  return {
    value,
    error,
    running,
    cancelled,
    /** The steps as they were sent. */
    ran,
    run: (steps: Step[]): void => {
      hold(null);
      setRan(steps);
      action.start(async (signal, report) => {
        const { id } = await startJob({ dataset, steps });
        if (signal.aborted) await deleteJob(id);
        else hold({ id, steps });
        return followJob(id, report, signal);
      });
    },
    cancel: (): void => (hold(null), action.cancel()),
    clear: (): void => (hold(null), action.reset()),
  };
}
