/** What aggregates warn of and refuse, in the same words on either back end. */
import type { Warning } from '../../../rdf/warnings.js';
import type { Aggregate } from './resolve.js';

export type WarningKind = Pick<Warning, 'code' | 'message'>;

export const repeatedValues = ({ result }: Aggregate): WarningKind => ({
  code: 'repeated-values',
  message: `Several source cells state the same triple, and each one counted towards ${result}. Give "distinct": false to confirm that, or true to count such a triple once.`,
});

export const ungroupedValues = ({ property }: Aggregate): WarningKind => ({
  code: 'equal-numbers-merged',
  message: `Equal numbers of ${property} became one triple, because the abstraction does not aggregate their subject.`,
});

export const countedTwice = ({ result }: Aggregate): WarningKind => ({
  code: 'several-parents',
  message: `A cell or a fact counts towards ${result} in several cells, so a further roll-up may count it twice. Roll up from the original cube instead.`,
});

export const droppedResults = ({
  function: name,
  result,
}: Pick<Aggregate, 'function' | 'result'>): WarningKind => ({
  code: 'measure-dropped',
  message: `${result} was dropped, because results of "${name}" cannot be combined. Roll up from the original cube instead.`,
});

export const aggregatedAgain = (name: string, property: string): WarningKind => ({
  code: 'aggregate-of-aggregates',
  message: `The values of ${property} are results of "${name}", so this is not the "${name}" of the original values. Give both steps the same aggregate, with "as".`,
});

export const UNUSED_AGGREGATE: WarningKind = {
  code: 'unused-aggregate',
  message:
    'An aggregate had no effect: its property has no triples, or is not one that is rewritten.',
};

/** These follow a subject. */
export const hasForeignResult = ({ result }: Aggregate): string =>
  ` already has a ${result} that this aggregate did not write. Give "as" a new property.`;

export const hasMixedValues = ({ property, result }: Aggregate): string =>
  ` has values of ${property} that its ${result} accounts for and others, in one module, and they cannot be told apart. Roll up from the original cube instead.`;
