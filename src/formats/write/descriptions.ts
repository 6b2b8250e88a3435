/** What the nested syntaxes share. Quads come predicate by predicate, and leave subject by subject. */
import { iri } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, IdList, sequence } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { groupRows } from '../../runtime/arrays/sort.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import type { QuadColumns, QuadWriter } from './writer.js';

/** How many quads are grouped at a time. A subject may be described once in each such page. */
export const PAGE_QUADS = 100_000;

/** Quads with equal graphs, subjects and predicates side by side. */
export interface Page extends Required<QuadColumns> {
  /** The id of rdf:type, which leads each description; 0 if the dictionary lacks it. */
  type: number;
}

/**
 * A syntax that is led through each page in order. There is at least one page, and only a sole page
 * may be empty.
 */
export interface NestedSyntax {
  openPage?(page: Page): void;
  /** Called for named graphs only. */
  openGraph?(graph: number): void;
  openSubject(subject: number): void;
  /** One predicate with its objects, which are those of rows `[start, end)`. */
  property(page: Page, start: number, end: number, isFirst: boolean): void;
  closeSubject(): void;
  closeGraph?(): void;
  closePage?(): void;
  end?(): void;
}

export class DescriptionWriter implements QuadWriter {
  /** Subjects, predicates, objects and graphs. */
  private columns = newColumns();
  private pages = 0;

  constructor(
    private readonly dictionary: Dictionary,
    private readonly syntax: NestedSyntax,
  ) {}

  write({ size, subjects, predicates, objects, graphs }: QuadColumns): void {
    for (let row = 0; row < size; row++) {
      const { columns } = this;
      columns[0].push(subjects[row]);
      columns[1].push(predicates[row]);
      columns[2].push(objects[row]);
      columns[3].push(graphs?.length ? graphs[row] : DEFAULT_GRAPH);
      if (columns[0].length === PAGE_QUADS) this.flush();
    }
  }

  end(): void {
    if (this.columns[0].length > 0 || this.pages === 0) this.flush();
    this.syntax.end?.();
  }

  private flush(): void {
    const columns = this.columns.map((column) => column.view());
    this.columns = newColumns();
    this.pages++;
    walk(groupedPage(columns, this.dictionary.find(iri(rdf.type))), this.syntax);
  }
}

function newColumns(): IdList[] {
  return Array.from({ length: 4 }, () => new IdList());
}

/** Groups stay in the order in which they first came, so an ordered result stays ordered. */
function groupedPage(columns: Uint32Array[], type: number): Page {
  const size = columns[0].length;
  let order = sequence(size);
  const groupBy = (column: Uint32Array, leading: number[]) => {
    const index = TupleIndex.of(leading);
    const groups = gather(index.addAll([column], size), order);
    order = gather(order, groupRows(groups, index.size).rows);
  };
  groupBy(columns[1], [type]);
  groupBy(columns[0], []);
  groupBy(columns[3], [DEFAULT_GRAPH]);
  const [subjects, predicates, objects, graphs] = columns.map((column) => gather(column, order));
  return { size, subjects, predicates, objects, graphs, type };
}

function endOfRun(column: Uint32Array, start: number, limit: number): number {
  let end = start + 1;
  while (end < limit && column[end] === column[start]) end++;
  return end;
}

function walk(page: Page, syntax: NestedSyntax): void {
  const { size, subjects, predicates, graphs } = page;
  syntax.openPage?.(page);
  for (let row = 0; row < size;) {
    const graph = graphs[row];
    if (graph !== DEFAULT_GRAPH) syntax.openGraph?.(graph);
    for (const graphEnd = endOfRun(graphs, row, size); row < graphEnd;) {
      checkBudget();
      const first = row;
      syntax.openSubject(subjects[row]);
      for (const subjectEnd = endOfRun(subjects, row, graphEnd); row < subjectEnd;) {
        const end = endOfRun(predicates, row, subjectEnd);
        syntax.property(page, row, end, row === first);
        row = end;
      }
      syntax.closeSubject();
    }
    if (graph !== DEFAULT_GRAPH) syntax.closeGraph?.();
  }
  syntax.closePage?.();
}
