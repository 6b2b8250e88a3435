import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ComponentChildren;
}

/** Open for as long as it is drawn. Closing it gives the focus back. */
export function Dialog({ title, onClose, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement | null>(null);
  const close = () => dialog.current?.close();
  useLayoutEffect(() => {
    dialog.current!.showModal();
    // Left open in a view that is out of sight, it would block the page.
    addEventListener('popstate', close);
    return () => removeEventListener('popstate', close);
  }, []);
  return (
    <dialog
      ref={dialog}
      class="panel sheet"
      aria-label={title}
      onClose={onClose}
      onClick={({ target }) => target === dialog.current && close()}
    >
      <div class="toolbar">
        <h2 class="grow">{title}</h2>
        <button onClick={close}>Close</button>
      </div>
      <div class="body" tabIndex={0}>
        {children}
      </div>
    </dialog>
  );
}
