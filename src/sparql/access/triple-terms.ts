/**
 * A triple term with variables is a pattern of its own. A hidden variable takes its place, and the two
 * are joined in either order: a term that is bound already is taken apart, and any other is found by the
 * parts that are known. The index may give terms that were deleted, or lie in another graph. The pattern
 * that held the term drops those.
 */
import { Kind } from '../../rdf/kind.js';
import { tripleTermParts } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import { objectKinds } from '../../store/indexes/object-kinds.js';
import { partsIndex } from '../../store/indexes/triple-term-parts.js';
import type { Slice } from '../../store/quads/slice.js';
import {
  isOpenTripleTerm,
  isVariable,
  type Operand,
  type Pattern,
  type Variable,
} from '../algebra/algebra.js';
import { leadsAbsentTermToItself } from '../algebra/path-automaton.js';
import type { Conjunction } from '../planner/conjunction.js';
import type { Planning } from '../planner/planning.js';
import type { Offer } from './access-path.js';
import { TripleTermSearch } from './triple-term-search.js';

export interface TripleTermOffer {
  offer: Offer;
  /** Its subject, predicate and object, for its degree of freedom. */
  positions: Operand[];
}

/** Taking a term apart costs about as much as this many rows of a slice scan. */
const COST_OF_PARTS = 4;

export const hasOpenEnd = ({ subject, object }: { subject: Operand; object: Operand }): boolean =>
  isOpenTripleTerm(subject) || isOpenTripleTerm(object);

/** Puts a hidden variable in the place of each triple term with variables, and gives an offer for each. */
export function extractTripleTerms(
  conjunction: Conjunction,
  planning: Planning,
): TripleTermOffer[] {
  const offers: TripleTermOffer[] = [];
  const extract = (end: Operand, predicate: Operand | undefined, mustBeBound = false): Operand => {
    if (!isOpenTripleTerm(end)) return end;
    const whole = planning.hidden('triple');
    const offer = offerOf(whole, end, slicesOf(predicate, planning), planning);
    // A term inside has variables, so it is as free as one.
    const positions = tripleTermParts(end).map((part) => (isOpenTripleTerm(part) ? whole : part));
    offers.push({ offer: mustBeBound ? { ...offer, needs: [whole] } : offer, positions });
    return whole;
  };
  for (const quad of conjunction.quads) {
    if (!hasOpenEnd(quad)) continue;
    quad.subject = extract(quad.subject, quad.predicate);
    quad.object = extract(quad.object, quad.predicate);
  }
  conjunction.others = conjunction.others.map((other): Pattern => {
    if (other.type !== 'path' || !hasOpenEnd(other)) return other;
    // A path of no length may end at a term of the query, which no index has.
    const mayStay = leadsAbsentTermToItself(other.path);
    const [subject, object] = [other.subject, other.object].map((end) =>
      extract(end, undefined, mayStay),
    );
    return { ...other, subject, object };
  });
  return offers;
}

/** The stored and the changed quads of the predicate, or else of all that have a triple term. */
function slicesOf(predicate: Operand | undefined, { tensor, dictionary }: Planning): Slice[] {
  const layersOf = (id: number) => tensor.layersOf(id).map(({ slice }) => slice);
  if (predicate && !isVariable(predicate)) return layersOf(dictionary.find(predicate));
  return [...new Set([...tensor.predicates, ...tensor.delta.sliceDeltas.keys()])]
    .flatMap(layersOf)
    .filter((slice) => {
      checkBudget();
      return objectKinds.of(slice, dictionary)[Kind.TripleTerm] > 0;
    });
}

function offerOf(whole: Variable, pattern: Operand, slices: Slice[], planning: Planning): Offer {
  const { dictionary, options } = planning;
  const search = new TripleTermSearch(whole, pattern, dictionary, () =>
    slices.map((slice) => partsIndex.of(slice, dictionary)),
  );
  const { variables, constantKeys } = search;
  const [subject, predicate, object] = tripleTermParts(pattern);
  const counted =
    constantKeys.length > 0
      ? search.withKeys(constantKeys).length
      : slices.reduce((sum, slice) => sum + slice.distinctObjects, 0);
  const rows = options.distortCount?.(counted, { subject, predicate, object }) ?? counted;
  const valuesOf = (variable: Variable) => {
    if (variable === predicate) return Math.min(rows, planning.tensor.predicates.length + 1);
    return variable === whole ? rows : rows / 2;
  };
  return {
    needs: [],
    variables,
    estimate: { rows, distinct: new Map(variables.map((one) => [one, valuesOf(one)])) },
    filters: [],
    cost: (input, output) => COST_OF_PARTS * (input + output),
    step(input) {
      const needs = variables.filter((variable) => input.mayBind(variable));
      const columns = variables.map((variable) => needs.indexOf(variable));
      return {
        type: 'lookup',
        name: needs.includes(whole) ? 'triple term parts' : 'triple term lookup',
        detail: `${pattern} AS ${whole}`,
        needs,
        variables,
        find: (given, size) =>
          search.find(
            columns.map((column) => (column < 0 ? undefined : given[column])),
            size,
          ),
      };
    },
  };
}
