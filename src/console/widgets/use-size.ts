import { useLayoutEffect, useState } from 'preact/hooks';

/** An element's inner size in pixels. While it is hidden, the last that it had. */
export function useSize(element: { current: HTMLElement | null }) {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const own = element.current!;
    const measure = () => {
      const [width, height] = [own.clientWidth, own.clientHeight];
      setSize((last) =>
        width === 0 || (width === last.width && height === last.height) ? last : { width, height },
      );
    };
    measure();
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(own);
    return () => observer.disconnect();
  }, []);
  return size;
}
