import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Progress } from './requests.js';

const STAGES: Record<Progress['stage'], string> = {
  sending: 'Sending the files…',
  loading: 'Loading…',
  types: 'Reading the tables…',
  rows: 'Storing the rows…',
  cube: 'Placing the facts in cells…',
};

interface LoadProgressProps {
  progress?: Progress;
  isStopped?: boolean;
  onCancel: () => void;
}

export function LoadProgress({ progress, isStopped, onCancel }: LoadProgressProps) {
  // The button that began it has gone. Cancel is not focused, since Enter may still be down.
  const own = useRef<HTMLDivElement | null>(null);
  useLayoutEffect(() => own.current!.focus({ preventScroll: true }), []);
  const { stage = 'loading', done } = progress ?? {};
  return (
    <div class="toolbar" tabIndex={-1} ref={own}>
      <progress key={done === undefined} class="grow" aria-label="Progress" value={done} />
      <span role="status">{isStopped ? 'Cancelling…' : STAGES[stage]}</span>
      <button type="button" aria-disabled={isStopped} onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}
