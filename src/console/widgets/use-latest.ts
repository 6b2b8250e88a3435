import { useRef } from 'preact/hooks';

/** The value, or while it is being loaded anew the last one. So the page keeps its focus and does not flicker. */
export function useLatest<Value>(value: Value | undefined): Value | undefined {
  const latest = useRef(value);
  return (latest.current = value ?? latest.current);
}
