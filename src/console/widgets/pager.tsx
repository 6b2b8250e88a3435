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

export function Pager({ of, total, page, onChange }: PagerProps) {
  if (total <= PAGE_SIZE) return null;
  const at = pageOf(page, total);
  const last = pageOf('Infinity', total);
  // Not `disabled`, which would drop the focus at either end.
  const button = (name: string, sign: string, to: number) => (
    <button
      class="icon"
      aria-label={`${name} page of ${of}`}
      aria-disabled={to === at}
      onClick={() => onChange(to === 0 ? undefined : String(to + 1))}
    >
      {sign}
    </button>
  );
  return (
    <span class="pager">
      {button('First', '«', 0)}
      {button('Previous', '‹', Math.max(0, at - 1))}
      <span aria-live="polite">
        {amount(at * PAGE_SIZE + 1)}–{amount(Math.min(total, (at + 1) * PAGE_SIZE))} of{' '}
        {amount(total)}
      </span>
      {button('Next', '›', Math.min(last, at + 1))}
      {button('Last', '»', last)}
    </span>
  );
}
