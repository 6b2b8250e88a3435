/** Matches a triple term that has variables against the triple terms of the data. */
import { Kind } from '../../rdf/kind.js';
import { isTripleTerm, tripleTermParts, type Term } from '../../rdf/term.js';
import { viewOf } from '../../runtime/arrays/bytes.js';
import { dropRepeats } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList, NO_IDS } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermText } from '../../store/dictionary/term-text.js';
import { keyOfPart, type PartsIndex } from '../../store/indexes/triple-term-parts.js';
import { BATCH_SIZE } from '../../store/match/match.js';
import {
  isOpenTripleTerm,
  isVariable,
  variablesAmong,
  type Operand,
  type Variable,
} from '../algebra/algebra.js';
import type { Found } from '../planner/plan.js';

/** Work between two looks at the budget, in probes and candidates. */
const STRIDE = 256;

export class TripleTermSearch {
  /** The whole term's, and then those inside it. */
  readonly variables: Variable[];
  /** By place, as the index counts them. Empty where the object is a triple term with parts of its own here. */
  private readonly parts: Operand[] = [];
  /** For each place, its variable's position in `variables`, or -1. */
  private readonly columns: number[];
  readonly constantKeys: number[];
  private readonly text: TermText;
  private opened: PartsIndex[] | undefined;

  /** `openIndexes` is called only once an index is needed. */
  constructor(
    whole: Variable,
    pattern: Operand,
    private readonly dictionary: Dictionary,
    private readonly openIndexes: () => PartsIndex[],
  ) {
    this.variables = [whole, ...new Set(variablesAmong([pattern]))];
    for (let rest = pattern, isNested = true; isNested;) {
      const [subject, predicate, object] = tripleTermParts(rest);
      isNested = isOpenTripleTerm((rest = object));
      this.parts.push(subject, predicate, isNested ? '' : object);
    }
    this.columns = this.parts.map((part) => (isVariable(part) ? this.variables.indexOf(part) : -1));
    this.constantKeys = this.parts.flatMap((part, place) => {
      if (part === '' || isVariable(part)) return [];
      const bytes = Buffer.from(part);
      return keyOfPart(place, viewOf(bytes), 0, bytes.length);
    });
    this.text = new TermText(dictionary);
  }

  /** The triple terms that may have parts with these keys, each once. */
  withKeys(keys: number[]): Uint32Array {
    this.opened ??= this.openIndexes();
    const lists = this.opened.map((index) => index.find(keys)).filter(({ length }) => length > 0);
    if (lists.length <= 1) return lists[0] ?? NO_IDS;
    const all = new IdList();
    for (const list of lists) all.append(list);
    return dropRepeats([all.view().sort()])[0];
  }

  /**
   * `given` has a column for each of `variables` that may be bound. The matches have a column for all
   * of them, and the caller drops those that disagree with what it gave.
   */
  *find(given: (Uint32Array | undefined)[], size: number): Generator<Found> {
    let [probes, candidates] = [new IdList(), new IdList()];
    for (let row = 0; row < size; row++) {
      if (row % STRIDE === 0) checkBudget();
      for (const id of this.candidatesOf(given.map((column) => column?.[row] ?? 0))) {
        probes.push(row);
        candidates.push(id);
        if (probes.length < BATCH_SIZE) continue;
        yield this.takeApart(probes.view(), candidates.view());
        [probes, candidates] = [new IdList(), new IdList()];
      }
    }
    if (probes.length > 0) yield this.takeApart(probes.view(), candidates.view());
  }

  /** `ids` are the values of `variables`, with 0 for unbound. */
  private candidatesOf(ids: number[]): Iterable<number> {
    const [whole] = ids;
    if (whole !== 0) return this.dictionary.kind(whole) === Kind.TripleTerm ? [whole] : [];
    if (ids.lastIndexOf(0) === 0) return [this.dictionary.find(this.spell(ids))].filter(Boolean);
    const keys = [...this.constantKeys];
    this.columns.forEach((column, place) => {
      if (column < 0 || ids[column] === 0) return;
      const { view, start, end } = this.text.seek(ids[column]);
      keys.push(keyOfPart(place, view, start, end));
    });
    return this.withKeys(keys);
  }

  /** The text of the one term that all variables make. It need not be valid: then no dictionary has it. */
  private spell(ids: number[], from = 0): string {
    const parts = [from, from + 1, from + 2].map((place) => {
      const column = this.columns[place];
      if (column >= 0) return this.dictionary.term(ids[column]);
      return this.parts[place] || this.spell(ids, from + 3);
    });
    return `<<( ${parts.join(' ')} )>>`;
  }

  private takeApart(probes: Uint32Array, candidates: Uint32Array): Found {
    const { dictionary } = this;
    const [kept, lists] = [new IdList(), this.variables.map(() => new IdList())];
    dictionary.fetchTexts(candidates);
    for (let i = 0; i < candidates.length; i++) {
      if (i % STRIDE === 0) checkBudget();
      const values = this.valuesIn(dictionary.term(candidates[i]));
      if (!values) continue;
      kept.push(probes[i]);
      lists[0].push(candidates[i]);
      for (let c = 1; c < lists.length; c++) lists[c].push(dictionary.intern(values[c]));
    }
    return { probes: kept.view(), columns: lists.map((list) => list.view()) };
  }

  /** The values of `variables` under which the pattern is this term, if there are any. */
  private valuesIn(term: Term): Term[] | undefined {
    const values = [term];
    for (let from = 0, rest = term; from < this.parts.length; from += 3) {
      if (!isTripleTerm(rest)) return undefined;
      const found = tripleTermParts(rest);
      for (let i = 0; i < 3; i++) {
        const column = this.columns[from + i];
        const wanted = column < 0 ? this.parts[from + i] : (values[column] ??= found[i]);
        if (wanted !== '' && wanted !== found[i]) return undefined;
      }
      rest = found[2];
    }
    return values;
  }
}
