import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** Tells components that state outside of them has changed. */
export class Changes {
  count = 0;
  private readonly listeners = new Set<() => void>();

  listen(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  tell(): void {
    this.count++;
    for (const listener of [...this.listeners]) listener();
  }
}

/** What `read` gives. The caller is drawn again whenever that is something else. */
export function useWatched<Value>(changes: Changes, read: () => Value): Value {
  const [, redraw] = useState({});
  const latest = { read, value: read() };
  const drawn = useRef(latest);
  drawn.current = latest;
  useLayoutEffect(() => {
    const check = () => void (drawn.current.read() === drawn.current.value || redraw({}));
    check();
    return changes.listen(check);
  }, [changes]);
  return latest.value;
}
