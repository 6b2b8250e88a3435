import { amount } from './amounts.js';

export const PAGE_SIZE = 50;

/** Counted from 0. The URL counts from 1, and may name a page that is no more. */
export function pageOf(text: string | undefined, total: number): number {
  const last = Math.ceil(total / PAGE_SIZE) - 1;
  return Math.max(0, Math.min(last, Math.floor(Number(text)) - 1 || 0));
}

interface PagerProps {
  /** What is paged, in the plural. */
  of: string;
  total: number;
  page: string | undefined;
  onChange: (page: string | undefined) => void;
}

/** For a page whose number is in the URL. */
export function Pager({ of, total, page, onChange }: PagerProps) {
  const turn = (start: number) => onChange(start === 0 ? undefined : String(start / PAGE_SIZE + 1));
  const start = pageOf(page, total) * PAGE_SIZE;
  return <RangePager {...{ of, total, start }} size={PAGE_SIZE} onChange={turn} />;
}

interface RangePagerProps {
  /** In the plural, such as "facts". */
  of: string;
  start: number;
  size: number;
  /** Where `isOpenEnded`, only so many are known yet. */
  total: number;
  isOpenEnded?: boolean;
  onChange: (start: number) => void;
}

/** Nothing, if all fit on one page. A button at an end stays enabled, since it may have the focus. */
export function RangePager({ of, start, size, total, isOpenEnded, onChange }: RangePagerProps) {
  if (start === 0 && total <= size) return null;
  const range = `${amount(start + 1)}–${amount(Math.min(start + size, total))}`;
  const step = (name: string, sign: string, to: number) => {
    const isPast = to < 0 || to >= total || to === start;
    return (
      <button
        type="button"
        class="icon"
        aria-label={`${name} page of ${of}`}
        aria-disabled={isPast}
        onClick={() => isPast || onChange(to)}
      >
        {sign}
      </button>
    );
  };
  return (
    <span class="pager">
      {step('First', '«', 0)}
      {step('Previous', '‹', Math.max(0, start - size))}
      <span aria-live="polite">
        {isOpenEnded ? `${of} ${range}` : `${range} of ${amount(total)} ${of}`}
      </span>
      {step('Next', '›', start + size)}
      {!isOpenEnded && step('Last', '»', Math.floor((total - 1) / size) * size)}
    </span>
  );
}
