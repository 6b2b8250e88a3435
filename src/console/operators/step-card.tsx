import { useContext, useLayoutEffect, useRef } from 'preact/hooks';
import type { Schema, Step } from '../api/shapes.js';
import { useSession } from '../session.js';
import { BlameContext } from './blame.js';
import { isExampleCube } from './choices.js';
import { FaultAt, Fields } from './compound-controls.js';
import { Control } from './control.js';

interface StepCardProps {
  number: number;
  step: Step;
  /** Undefined for an operator that a link names, and this server lacks. */
  schema: Schema | undefined;
  /** Each new object moves the focus here. */
  focus?: object;
  onChange: (step: Step) => void;
  onRaise: () => void;
  onRemove: () => void;
}

export function StepCard(props: StepCardProps) {
  const { number, step, schema, focus, onChange, onRaise, onRemove } = props;
  const { operator } = step;
  const example = isExampleCube(useSession()) ? schema?.examples?.[0] : undefined;
  const fill = () => onChange({ operator, ...example });
  const failed = useContext(BlameContext) !== undefined;
  const card = useRef<HTMLDivElement | null>(null);
  useLayoutEffect(() => void (focus && card.current!.focus()), [focus]);
  return (
    <div
      class={`panel step ${failed ? 'failed' : ''}`}
      ref={card}
      tabIndex={-1}
      role="group"
      aria-label={`Step ${number}`}
    >
      <div class="toolbar">
        <span class="tag">{number}</span>
        <h2 class="grow">{operator}</h2>
        {example && Object.keys(example).length > 0 && (
          <button type="button" class="link" onClick={fill}>
            Fill in an example
          </button>
        )}
        {number > 1 && (
          <button type="button" class="icon" aria-label="Move up" onClick={onRaise}>
            ↑
          </button>
        )}
        <button type="button" class="icon" aria-label="Remove step" onClick={onRemove}>
          ×
        </button>
      </div>
      <div class="body">
        <p class="muted">{schema?.description ?? 'This server has no such operator.'}</p>
        {schema && (
          <Fields
            Control={Control}
            key={operator}
            name={operator}
            path=""
            schema={schema}
            value={step}
            onChange={(step) => onChange(step as Step)}
          />
        )}
        <FaultAt path="" />
      </div>
    </div>
  );
}
