import { useId, useLayoutEffect, useRef } from 'preact/hooks';

const CONTROLS = 'input, select, textarea';

/**
 * Why the server refused the controls that stand beside this. The first of them gets the focus,
 * and is described by it.
 */
export function Fault({ message }: { message: string }) {
  const id = useId();
  const own = useRef<HTMLParagraphElement | null>(null);
  useLayoutEffect(() => {
    const control = own.current!.parentElement!.querySelector<HTMLElement>(CONTROLS);
    control?.setAttribute('aria-describedby', id);
    control?.focus();
    own.current!.scrollIntoView({ block: 'center' });
    return () => control?.removeAttribute('aria-describedby');
  }, [message]);
  return (
    <p class="failure fault" role="alert" id={id} ref={own}>
      {message}
    </p>
  );
}
