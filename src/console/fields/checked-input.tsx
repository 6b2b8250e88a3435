import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';

type CheckedInputProps = Omit<JSX.IntrinsicElements['input'], 'ref' | 'role' | 'type'> & {
  list?: string;
  /** What is wrong with its text. Its form cannot be sent meanwhile. */
  problem?: string;
};

export function CheckedInput({ problem, ...attributes }: CheckedInputProps) {
  const id = useId();
  const input = useRef<HTMLInputElement | null>(null);
  useLayoutEffect(() => input.current!.setCustomValidity(problem ?? ''), [problem]);
  return (
    <span class="checked">
      <input
        type="text"
        spellcheck={false}
        autocomplete="off"
        ref={input}
        aria-invalid={problem !== undefined}
        aria-describedby={problem && id}
        {...attributes}
      />
      {problem && (
        <small class="problem" id={id}>
          {problem}
        </small>
      )}
    </span>
  );
}
