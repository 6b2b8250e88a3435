import type { Warning } from '../../rdf/warnings.js';

/** What a reader has mended or doubts. */
export interface Repairs {
  /** How many IRIs lenient reading has percent-encoded, and the first of them as they were written. */
  count: number;
  first: string[];
  /** All else, one for each code and message. */
  warnings: Warning[];
}

export const MOST_REPAIRS_SHOWN = 10;

/** What lenient reading mends besides IRIs, by the code of its warning. */
export const SLIPS = {
  'repaired-missing-language':
    'Literals of the type rdf:langString that have no language tag were read as plain strings.',
  'repaired-language-tag':
    'Literals whose language tag is not well-formed were read as plain strings.',
  'repaired-repeated-id': 'Elements that repeat an rdf:ID were read as describing one resource.',
  'repaired-xml-name':
    'Values of rdf:ID or rdf:nodeID that are no XML names were taken as they are.',
};

export type Slip = keyof typeof SLIPS;

export const slipsIn = (warnings: Warning[]): number =>
  warnings.reduce((sum, { code, count }) => sum + (code in SLIPS ? count : 0), 0);

export const noRepairs = (): Repairs => ({ count: 0, first: [], warnings: [] });

export function noteRepair(repairs: Repairs, iri: string): void {
  repairs.count++;
  if (repairs.first.length < MOST_REPAIRS_SHOWN && !repairs.first.includes(iri))
    repairs.first.push(iri);
}

export function noteWarning({ warnings }: Pick<Repairs, 'warnings'>, warning: Warning): void {
  const known = warnings.find(({ message }) => message === warning.message);
  if (known) known.count += warning.count;
  else warnings.push({ ...warning });
}

export const INVALID_PORT_MESSAGE =
  'IRIs whose port is not a number were loaded as they are. Other systems may refuse them.';

export const OVERLONG_TAG_MESSAGE =
  'Language tags that start with more than eight letters were loaded as they are. Other systems may refuse them.';
