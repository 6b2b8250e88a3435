/**
 * Semi-naive inference, round by round. A round applies the axioms to the facts of the round before;
 * where it concludes an axiom, the next starts over with all facts. Premises far outnumber conclusions,
 * so the two are compared only once, at the end.
 */
import type { DefaultRule } from '../../../reasoning/rules/names.js';
import type { Term } from '../../../rdf/term.js';
import { sameTerms } from '../../sql/same-terms.js';
import { list, type Sql } from '../../sql/text.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';
import { unionAll } from '../tables.js';
import { axiomPredicates, readAxioms, type Axioms, type Facts } from './axioms.js';
import type { ContextTables } from './contexts.js';
import { applyAxioms, beginChains, endChains } from './rules.js';

/** Beyond this, planning a union of views costs more than writing them out as one. */
const MOST_VIEWS = 8;

/** The facts that a round is to draw conclusions from. */
interface Fresh {
  facts: Facts;
  has: (predicate: Term) => boolean;
}

export class Closure {
  /** Views of the conclusions so far, and their predicates. */
  private derived: string[] = [];
  private readonly concluded = new Set<Term>();
  /** Views of the chains that earlier rounds have begun. */
  private begun: string[] = [];

  constructor(
    private readonly contexts: ContextTables,
    private readonly snapshot: SparkSnapshot,
    private readonly workspace: Workspace,
  ) {}

  /** Selects the quads that follow and are not yet known where they do. Undefined if none follows. */
  async infer(rules: DefaultRule[]): Promise<Sql | undefined> {
    const ofAxioms = axiomPredicates(rules);
    for (let isStale = true; isStale;) {
      const stated = rules.filter((rule) => axiomPredicates([rule]).every(this.all.has));
      if (stated.length === 0) break;
      const axioms = await readAxioms(stated, this.all.facts, this.contexts, this.workspace);
      this.begun = [];
      let fresh: Fresh | undefined = this.all;
      do {
        fresh = await this.round(fresh, axioms);
        isStale = fresh !== undefined && ofAxioms.some(fresh.has);
      } while (fresh && !isStale);
    }
    return this.derived.length > 0 ? this.novelties() : undefined;
  }

  private readonly all: Fresh = {
    facts: (predicates) => {
      const views = predicates.some((predicate) => this.concluded.has(predicate))
        ? this.derived
        : [];
      return `(${unionAll([this.premises(predicates), ...views.map((view) => among(view, predicates))])})`;
    },
    has: (predicate) => this.snapshot.predicates.has(predicate) || this.concluded.has(predicate),
  };

  private premises(predicates: Term[]): Sql {
    return `SELECT /*+ BROADCAST(premises) */ s, p, o, c
      FROM ${this.snapshot.quads(predicates)} JOIN ${this.contexts.premises} premises USING (g)`;
  }

  /** Gives what it has concluded for the first time, if anything. */
  private async round(fresh: Fresh, axioms: Axioms): Promise<Fresh | undefined> {
    const { workspace } = this;
    const conclusions = await this.conclusions(fresh, axioms);
    if (conclusions.length === 0) return undefined;
    const unseen =
      this.derived.length > 0 ? `ANTI JOIN ${united(this.derived)} USING (s, p, o, c)` : '';
    const view = await workspace.materialize(
      `SELECT s, p, o, c FROM (SELECT DISTINCT * FROM (${unionAll(conclusions)})) ${unseen}`,
    );
    const rows = await workspace.rows<{ p: Term }>(`SELECT DISTINCT p FROM ${view}`);
    if (rows.length === 0) return undefined;

    const predicates = new Set(rows.map(({ p }) => p));
    for (const predicate of predicates) this.concluded.add(predicate);
    this.derived = await this.extended(this.derived, view);
    return {
      facts: (some) => `(${among(view, some)})`,
      has: (predicate) => predicates.has(predicate),
    };
  }

  private async conclusions({ facts, has }: Fresh, axioms: Axioms): Promise<Sql[]> {
    const { contexts } = this;
    const { predicates, firsts, seconds } = axioms;
    const selects: Sql[] = [];
    if (predicates.some(has)) selects.push(applyAxioms(facts(predicates), axioms, contexts));
    if (seconds.some(has) && this.begun.length > 0) {
      selects.push(endChains(united(this.begun), facts(seconds), contexts));
    }
    if (firsts.some(has)) {
      const begun = await this.workspace.materialize(beginChains(facts(firsts), axioms, contexts));
      selects.push(endChains(begun, this.all.facts(seconds), contexts));
      this.begun = await this.extended(this.begun, begun);
    }
    return selects;
  }

  private async extended(views: string[], view: string): Promise<string[]> {
    const all = [...views, view];
    return all.length > MOST_VIEWS
      ? [await this.workspace.materialize(`SELECT * FROM ${united(all)}`)]
      : all;
  }

  /** Leaves out what a context is told or inherits. */
  private novelties(): Sql {
    const derived = united(this.derived);
    const known = unionAll([
      `SELECT *, true AS is_premise FROM (${this.premises([...this.concluded])})`,
      `SELECT *, false FROM ${derived}`,
    ]);
    return `SELECT s, p, o, g FROM (
        SELECT /*+ BROADCAST(targets) */ * FROM ${derived} JOIN ${this.contexts.targets} targets USING (c)
      ) new ANTI JOIN (${known}) known
      ON ${sameTerms(['new.s', 'known.s'], ['new.p', 'known.p'], ['new.o', 'known.o'])}
        AND array_contains(seen, known.c) AND (is_premise OR known.c != new.c)`;
  }
}

const among = (view: string, predicates: Term[]) =>
  `SELECT * FROM ${view} WHERE p IN ${list(predicates)}`;

const united = (views: string[]) => `(${unionAll(views.map((view) => `SELECT * FROM ${view}`))})`;
