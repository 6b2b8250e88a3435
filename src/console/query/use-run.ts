import { useRef, useState } from 'preact/hooks';
import { isUpdate, type Operation } from '../api/sparql.js';
import { RunningUpdate } from '../api/update.js';
import { useSession } from '../session.js';
import { catchUp } from '../shell/outside-writes.js';
import { useAction, type ActionState } from '../widgets/use-action.js';
import { answerTo, type Answer } from './answer.js';

export interface Run extends ActionState<Answer> {
  /** What the answer or the error is about. */
  operation?: Operation;
  isUpdating: boolean;
  /** Set when Run was pressed for the very update that has just been applied. */
  heldBack: boolean;
  cancelling?: { error?: unknown };
  start: (operation: Operation, options?: { again?: boolean }) => void;
  cancel: () => void;
  reset: () => void;
}

/** A query gives way to the next. An update is never replaced, nor repeated unless the user says so. */
export function useRun(): Run {
  const { dataset, refresh } = useSession();
  const action = useAction<Answer>();
  const [heldBack, setHeldBack] = useState(false);
  const [cancelling, setCancelling] = useState<Run['cancelling']>();
  // Not state, since a second click may come before the page is drawn again.
  const last = useRef<{ operation?: Operation; update?: RunningUpdate; isApplied?: boolean }>({});

  const apply = async (operation: Operation, signal: AbortSignal): Promise<Answer> => {
    const started = performance.now();
    const update = (last.current.update = new RunningUpdate(operation, signal));
    try {
      const change = await update.outcome;
      const warnings = change?.warnings ?? [];
      const stamp = { operation, warnings, milliseconds: performance.now() - started };
      if (!change) return { kind: 'withdrawn', ...stamp };
      last.current.isApplied = change.added + change.removed > 0;
      await refresh();
      return { kind: 'change', change, despiteCancel: update.isCancelling, ...stamp };
    } finally {
      last.current.update = undefined;
    }
  };

  return {
    ...action,
    operation: last.current.operation,
    isUpdating: last.current.update !== undefined,
    heldBack,
    cancelling: action.running ? cancelling : undefined,
    start(operation, { again } = {}) {
      if (last.current.update) return;
      const isRepeat = JSON.stringify(operation) === JSON.stringify(last.current.operation);
      if (isRepeat && last.current.isApplied && !again) return setHeldBack(true);
      last.current = { operation };
      setHeldBack(false);
      setCancelling(undefined);
      if (!isUpdate(operation.text)) catchUp(dataset, refresh);
      action.start((signal, report) =>
        isUpdate(operation.text) ? apply(operation, signal) : answerTo(operation, signal, report),
      );
    },
    cancel() {
      const { update } = last.current;
      if (!update) return action.cancel();
      setCancelling({});
      update.cancel().catch((error: unknown) => setCancelling({ error }));
    },
    reset() {
      last.current = {};
      action.reset();
    },
  };
}
