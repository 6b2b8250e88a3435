/** An analyst's first clicks in the pivot table, each timed in the page until its answer is painted. */
/* global document, MutationObserver, requestAnimationFrame */

const CELL = (row, column) => `[data-row="${row}"][data-column="${column}"] > button`;
const ENTRY = '.menu:popover-open li';
const ANSWERED = '.answers[aria-busy=false]';

const search = (menu, text) => async (page) => {
  await page.button(menu).click();
  await page.keyboard.type(text);
};

/** `before` is not timed. `shown` is a selector that matches once the answer is in the page, and not before. */
export const clicksFor = ({ column, filter, measure }) => [
  { name: 'open a member', click: CELL(0, -1), shown: `${ANSWERED} tbody [aria-expanded=true]` },
  { name: 'sort', click: CELL(-1, 0), shown: '[aria-sort]' },
  {
    name: 'add a level across',
    before: search('Add to columns', column),
    click: `${ENTRY} button`,
    shown: `${ANSWERED} thead .across`,
  },
  { name: 'bar chart', click: '.segments button', shown: '.chart .point' },
  { name: 'facts of a number', click: 'tbody td > button', shown: '.facts tbody tr' },
  { name: 'graph of its cell', click: '.drill .segments button + button', shown: '.drawing svg' },
  {
    name: 'add a measure',
    before: async (page) => (
      await page.button('Close').click(),
      search('Add a measure', measure)(page)
    ),
    click: `${ENTRY} button`,
    shown: `${ANSWERED} .chart select`,
  },
  {
    name: 'list members',
    before: search('Add a filter', filter),
    click: `${ENTRY} button`,
    shown: `${ENTRY} input`,
  },
  { name: 'filter', click: `${ENTRY} input`, shown: `.pivot:has(.pill.filter) ${ANSWERED}` },
];

export async function timeClick(page, { name, before, click, shown }) {
  await before?.(page);
  if (await page.locator(shown).count()) throw new Error(`"${name}" is answered before its click.`);
  return page.locator(click).first().evaluate(clickAndWait, shown);
}

function clickAndWait(element, shown) {
  return new Promise((resolve, reject) => {
    const observer = new MutationObserver(() => {
      const failure = document.querySelector('.failure');
      if (failure) reject(new Error(failure.textContent));
      if (!document.querySelector(shown)) return;
      observer.disconnect();
      // A timer that is set in a frame runs once that frame is painted.
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(document.body, { subtree: true, childList: true, attributes: true });
    const start = performance.now();
    element.click();
  });
}
