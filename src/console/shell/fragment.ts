/** The URL's fragment and the browser's history of it. */

/** Browsers ignore or refuse a page that changes its URL too often, as typing would. */
const MOST_WRITES = 30;
const WINDOW_MS = 10_000;
const PAUSE_MS = 400;
/** A browser would not load a much longer URL again, so the history entry holds the fragment instead. */
const LONGEST = 500_000;

let writtenAt: number[] = [];
let delayed: { hash: string; timer: number } | undefined;
let hasJustPushed = false;
let listener = () => {};

function set(hash: string, method: 'pushState' | 'replaceState'): void {
  writtenAt.push(Date.now());
  if (hash.length <= LONGEST) history[method](null, '', hash);
  else history[method](hash, '', hash.slice(0, hash.search(/[?&](?!dataset=)/)));
}

function takeDelayed(): string | undefined {
  const { hash, timer } = delayed ?? {};
  clearTimeout(timer);
  delayed = undefined;
  return hash;
}

function flush(): void {
  const hash = takeDelayed();
  if (hash) set(hash, 'replaceState');
}

export const fragment = {
  read: (): string => (history.state as string | null) ?? location.hash,

  /** Records what the page shows already. Writes in one turn of the event loop share an entry. */
  write(hash: string, replace = false): void {
    if (!replace && !hasJustPushed) {
      flush();
      hasJustPushed = true;
      queueMicrotask(() => (hasJustPushed = false));
      return set(hash, 'pushState');
    }
    writtenAt = writtenAt.filter((time) => Date.now() - time < WINDOW_MS);
    delayed = { hash, timer: delayed?.timer ?? setTimeout(flush, PAUSE_MS) };
    if (hasJustPushed || writtenAt.length < MOST_WRITES) flush();
  },

  navigate(hash: string, replace = false): void {
    flush();
    set(hash, replace || hash === fragment.read() ? 'replaceState' : 'pushState');
    listener();
  },

  onNavigation(listen: () => void): void {
    listener = listen;
    addEventListener('popstate', () => (takeDelayed(), listen()));
    // A click or a shortcut may be about to leave the entry, which must be complete by then.
    addEventListener('pointerdown', flush, true);
    addEventListener('focusout', flush, true);
    addEventListener('keydown', ({ key }) => /^(Control|Meta|Alt|F5)$/.test(key) && flush(), true);
  },
};
