/** The parameters of a request that drops or replaces a whole dataset. */
import type { Exchange } from '../exchange.js';
import { HttpError } from '../problem.js';
import { setWarnings } from '../response/warnings.js';

/** What other servers and routes call a part of a dataset. */
const SELECTS_PART =
  /graph|context|^(g|s|p|o|subj|pred|obj|subject|predicate|object|query|update)$/;
const MISTYPED = ['graph', 'default'];
const MOST_SLIPS = 2;

/**
 * Refuses an unknown parameter that may have been meant to select a part of the dataset, and warns of
 * any other that is not `known`.
 */
export function checkWholeDataset(exchange: Exchange, known: string[]): void {
  const others = exchange.parameters.names().filter((name) => !known.includes(name));
  const risky = others.find((name) => maySelectPart(name.toLowerCase()));
  if (risky !== undefined) {
    const problem = `The parameter ${JSON.stringify(risky)} is unknown, and this would hit the whole dataset.`;
    throw new HttpError(400, `${problem} Name a graph with "graph" or "default".`);
  }
  if (others.length === 0) return;
  const message = 'A parameter has no effect on this request.';
  setWarnings(exchange, [
    { code: 'unknown-parameter', message, count: others.length, example: others[0] },
  ]);
}

function maySelectPart(name: string): boolean {
  return SELECTS_PART.test(name) || MISTYPED.some((meant) => isNear(name, meant, MOST_SLIPS));
}

/** Whether so many characters, added, dropped or changed, turn one into the other. */
function isNear(a: string, b: string, slips: number): boolean {
  if (Math.abs(a.length - b.length) > slips) return false;
  if (a === '' || b === '') return true;
  const [restOfA, restOfB] = [a.slice(1), b.slice(1)];
  if (a[0] === b[0]) return isNear(restOfA, restOfB, slips);
  return (
    isNear(restOfA, restOfB, slips - 1) ||
    isNear(restOfA, b, slips - 1) ||
    isNear(a, restOfB, slips - 1)
  );
}
