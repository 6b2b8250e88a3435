import type { ComponentChildren } from 'preact';
import { useRef } from 'preact/hooks';
import { Menu } from './menu.js';

export type Action = [text: string, act: () => void] | false;

function dropHandlers(onDrop?: () => unknown) {
  return (
    onDrop && {
      onDragOver: (event: DragEvent) => event.preventDefault(),
      onDrop(event: DragEvent) {
        event.preventDefault();
        event.stopPropagation();
        onDrop();
      },
    }
  );
}

export function Shelf(props: {
  title: string;
  onDrop?: () => unknown;
  children: ComponentChildren;
}) {
  return (
    <div class="shelf" role="group" aria-label={props.title} {...dropHandlers(props.onDrop)}>
      <span class="muted" aria-hidden="true">
        {props.title}
      </span>
      <div>{props.children}</div>
    </div>
  );
}

interface PillProps {
  name: string;
  text?: ComponentChildren;
  look?: string;
  /** Its menu, unless it has `children` for that. */
  actions?: Action[];
  children?: (close: () => void) => ComponentChildren;
  onRemove: () => void;
  onDrag?: (isDragged: boolean) => void;
  onDrop?: () => unknown;
}

/** One entry of a shelf. */
export function Pill(props: PillProps) {
  const { name, text, look = '', actions = [], children, onRemove, onDrag, onDrop } = props;
  const pill = useRef<HTMLDivElement>(null);
  // The pill may be about to go, and the focus must not go with it.
  const leave = () => pill.current!.parentElement!.querySelector<HTMLElement>('.add')!.focus();
  const menu = (close: () => void) => (
    <div class="actions">
      {actions
        .filter((action) => action !== false)
        .map(([text, act]) => (
          <button type="button" onClick={() => (close(), leave(), act())}>
            {text}
          </button>
        ))}
    </div>
  );
  return (
    <div
      ref={pill}
      class={`pill ${look}`}
      draggable={onDrag !== undefined}
      onDragStart={() => onDrag?.(true)}
      onDragEnd={() => onDrag?.(false)}
      {...dropHandlers(onDrop)}
    >
      <Menu label={name} look="name" text={text ?? name}>
        {children ?? menu}
      </Menu>
      <button
        type="button"
        class="icon"
        aria-label={`Remove ${name}`}
        // The second click of a double click would land on the pill that has moved up.
        onClick={({ detail }) => detail > 1 || (leave(), onRemove())}
      >
        ×
      </button>
    </div>
  );
}
