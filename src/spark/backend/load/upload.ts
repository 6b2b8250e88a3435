import type { Term } from '../../../rdf/term.js';
import { filesRelation, localRelation } from '../../connect/plans.js';
import type { Staged } from '../../warehouse/change.js';
import { DEFAULT_GRAPH } from '../../warehouse/snapshot.js';
import { CHARACTERS_AT_ONCE, PARQUET, type Workspace } from '../../workspace.js';
import type { Fragment } from '../../../store/change/fragment.js';
import { Dictionary } from '../../../store/dictionary/dictionary.js';
import { TermTable } from '../../../store/dictionary/term-table.js';

const noQuads = (): Record<'s' | 'p' | 'o' | 'g', string[]> => ({ s: [], p: [], o: [], g: [] });

/** Sends the quads that this process parses to the cluster, and holds no more than a batch of them. */
export class Upload {
  private readonly counts = new Map<Term, number>();
  private batch = noQuads();
  private characters = 0;
  private folder: string | undefined;
  private sent = 0;

  constructor(private readonly workspace: Workspace) {}

  readonly take = async ({ terms, added }: Fragment): Promise<void> => {
    const dictionary = new Dictionary([new TermTable(terms)]);
    const { predicates, starts, columns } = added;
    for (let i = 0; i < predicates.length; i++) {
      const p = dictionary.term(predicates[i]);
      this.counts.set(p, (this.counts.get(p) ?? 0) + starts[i + 1] - starts[i]);
      for (let row = starts[i]; row < starts[i + 1]; row++) {
        const [s, o, g] = columns.map((ids) =>
          ids[row] === 0 ? DEFAULT_GRAPH : dictionary.term(ids[row]),
        );
        if (this.characters > CHARACTERS_AT_ONCE) await this.send();
        this.characters += s.length + p.length + o.length + g.length;
        this.batch.s.push(s);
        this.batch.p.push(p);
        this.batch.o.push(o);
        this.batch.g.push(g);
      }
    }
  };

  async finish(): Promise<Staged> {
    if (this.folder) await this.send();
    const relation = this.folder
      ? filesRelation(PARQUET, `${this.folder}/*`)
      : localRelation(this.batch);
    return {
      quads: `SELECT s, p, o, g FROM ${this.workspace.view(relation)}`,
      counts: this.counts,
    };
  }

  private async send(): Promise<void> {
    const relation = localRelation(this.batch);
    [this.batch, this.characters] = [noQuads(), 0];
    this.folder ??= this.workspace.newFolder();
    await this.workspace.save(relation, `${this.folder}/${this.sent++}`);
  }
}
