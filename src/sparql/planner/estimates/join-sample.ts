import { checkBudget } from '../../../runtime/budget.js';
import { gather, repeat } from '../../../runtime/memory/buffers.js';
import { matchQuads } from '../../../store/match/match.js';
import type { Matches } from '../../../store/match/matches.js';
import { isVariable, type Operand, type Variable } from '../../algebra/algebra.js';
import type { QuadPattern } from '../conjunction.js';
import type { Planning } from '../planning.js';
import { evenSample } from './sample.js';

/** The batches of a pattern's matches from which the next sample is drawn. */
const MOST_BATCHES = 64;

/** Some solutions of the triple patterns so far. Their predicates are constants. */
export class JoinSample {
  private size = 1;
  private readonly columns = new Map<Variable, Uint32Array>();

  constructor(private readonly planning: Planning) {}

  binds(variable: Variable): boolean {
    return this.columns.has(variable);
  }

  /** Gives the pattern's matches for each solution. Undefined once none is left to try it on. */
  join({ subject, predicate, object, graph }: QuadPattern): number | undefined {
    checkBudget();
    const { size, columns, planning } = this;
    const idsOf = (end: Operand) =>
      isVariable(end) ? columns.get(end) : repeat(planning.constant(end).id, size);
    const predicates = planning.constant(predicate).id;
    const probes = { size, subjects: idsOf(subject), predicates, objects: idsOf(object) };
    const wanted = { probes: columns.size > 0, subjects: true, objects: true };
    const batches: Matches[] = [];
    let rows = 0;
    if (size > 0) {
      for (const batch of matchQuads(planning.tensor, probes, graph.scope, wanted))
        if (batches.push(batch) === MOST_BATCHES) break;
      const isCut = batches.length === MOST_BATCHES;
      for (const batch of isCut ? matchQuads(planning.tensor, probes, graph.scope, {}) : batches)
        rows += batch.size;
    }

    const sampleOf = (name: keyof typeof wanted) => evenSample(batches.map((batch) => batch[name]));
    const [owners, subjects] = [sampleOf('probes'), sampleOf('subjects')];
    for (const [variable, ids] of columns) columns.set(variable, gather(ids, owners));
    if (isVariable(subject)) columns.set(subject, subjects);
    if (isVariable(object)) columns.set(object, sampleOf('objects'));
    this.size = subjects.length;
    return size > 0 ? Math.max(0.5, rows) / size : undefined;
  }
}
