import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Projection } from './projection.js';

const WHOLE = { zoom: 1, x: 0, y: 0 };
const [LEAST_ZOOM, MOST_ZOOM] = [1 / 16, 4096];
const KEY_STEP = 60;

/** The part of a map that is in sight. `x` and `y` are the units at its middle. */
export function useViewport(projection: Projection) {
  const frame = useRef<HTMLDivElement | null>(null);
  const [[width, height], setSize] = useState([600, 300]);
  const [view, setView] = useState(WHOLE);
  useLayoutEffect(() => setView(WHOLE), [projection]);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width * contentRect.height > 0)
        setSize([contentRect.width, contentRect.height]);
    });
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);

  const fit = 0.86 * Math.min(width / projection.width, height / projection.height);
  const scale = fit * view.zoom;
  const move = (right: number, down: number) =>
    setView((view) => ({ ...view, x: view.x + right / scale, y: view.y + down / scale }));
  const zoom = (factor: number) =>
    setView((view) => ({
      ...view,
      zoom: Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, view.zoom * factor)),
    }));
  const reset = () => setView(WHOLE);
  const keys: Partial<Record<string, () => void>> = {
    ArrowLeft: () => move(-KEY_STEP, 0),
    ArrowRight: () => move(KEY_STEP, 0),
    ArrowUp: () => move(0, -KEY_STEP),
    ArrowDown: () => move(0, KEY_STEP),
    '+': () => zoom(2),
    '-': () => zoom(1 / 2),
    '0': reset,
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]!();
  };
  /** The pixels at which the origin of the units lies. */
  const origin = [width / 2 - view.x * scale, height / 2 - view.y * scale];
  return { frame, size: [width, height], origin, scale, move, zoom, reset, onKeyDown };
}
