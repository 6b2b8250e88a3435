import type { ComponentChildren } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';

interface MenuProps {
  /** What screen readers call the menu, and the button unless it has a text of its own. */
  label: string;
  text?: ComponentChildren;
  look?: string;
  children: (close: () => void) => ComponentChildren;
}

/** In pixels, as the style has it. */
const [WIDTH, MARGIN] = [320, 8];

/** A button and what it opens. The browser closes that on Escape or a click elsewhere, and gives the focus back. */
export function Menu({ label, text, look = 'add', children }: MenuProps) {
  const id = useId();
  const [button, popover] = [useRef<HTMLButtonElement>(null), useRef<HTMLDivElement>(null)];
  const [isOpen, setOpen] = useState(false);
  useLayoutEffect(() => {
    if (isOpen) popover.current!.querySelector<HTMLElement>('[type=search], button')?.focus();
  }, [isOpen]);

  const place = () => {
    const { left, bottom } = button.current!.getBoundingClientRect();
    Object.assign(popover.current!.style, {
      left: `${Math.max(MARGIN, Math.min(left, innerWidth - WIDTH - MARGIN))}px`,
      top: `${bottom + 4}px`,
      maxHeight: `${Math.min(480, innerHeight - bottom - 2 * MARGIN)}px`,
    });
  };
  return (
    <>
      <button
        ref={button}
        type="button"
        class={look}
        popovertarget={id}
        // Opened here, it shows before its content is drawn, which can then take the focus.
        onClick={(event) => (event.preventDefault(), popover.current!.togglePopover())}
        aria-haspopup="dialog"
        aria-label={text === undefined ? label : undefined}
      >
        {text ?? '+'}
      </button>
      <div
        ref={popover}
        id={id}
        class="menu"
        popover="auto"
        role="dialog"
        aria-label={label}
        onBeforeToggle={({ newState }) => {
          place();
          setOpen(newState === 'open');
        }}
      >
        {isOpen && children(() => popover.current?.hidePopover())}
      </div>
    </>
  );
}
