/** A table of numbers from a cube, as columns of terms. */
import { literal } from '../../rdf/term.js';
import { mergeWarnings, type Warning } from '../../rdf/warnings.js';
import { ValueCache } from '../../sparql/expressions/value-cache.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, mapIds, sequence } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import type { Snapshot } from '../../store/snapshot.js';
import { UNKNOWN_KEY } from '../definition/keys.js';
import { listCells } from './facts/list-cells.js';
import { listFacts } from './facts/list-facts.js';
import type { Listing } from './facts/listing.js';
import { firstRowsBy, leadingRows, memberOrder, orderKeys, valueOrder } from './planning/order.js';
import { planTable, type TablePlan } from './planning/plan.js';
import type { TableRequest } from './planning/request.js';
import { computeRows, type Rows } from './rows.js';

export interface CubeTable {
  variables: string[];
  size: number;
  /** For each variable. An unbound one is 0. */
  columns: Uint32Array[];
  /** Knows the computed terms too. */
  dictionary: Dictionary;
  warnings: Warning[];
}

/** The snapshot has no delta. */
export function computeTable(snapshot: Snapshot, request: TableRequest): CubeTable {
  const plan = planTable(snapshot, request);
  warnOfIdleParameters(plan, request);
  return finishTable(plan, request, request.facts || request.cells ? undefined : computeRows(plan));
}

/** Names the rows, orders them and cuts them off. Without `computed`, the facts or cells are listed. */
export function finishTable(plan: TablePlan, request: TableRequest, computed?: Rows): CubeTable {
  const { reader } = plan;
  const dictionary = reader.snapshot.dictionary.fork();
  const {
    size,
    columns,
    sortedBy = [],
    natural = new Map(),
  }: Unordered = computed
    ? measureRows(plan, computed, dictionary)
    : request.cells
      ? listCells(plan)
      : listFacts(plan, dictionary);

  const variables = [...columns.keys()];
  const { offset = 0, limit = size } = request;
  const candidates =
    request.order.length === 0 && sortedBy.length > 0
      ? leadingRows(columns.get(sortedBy[0])!(sequence(size)), dictionary, offset + limit)
      : sequence(size);
  const orders = orderKeys([...request.order, ...sortedBy], variables).map(
    ({ column, descending }) =>
      natural.get(column)?.(descending) ??
      valueOrder(columns.get(column)!(candidates), dictionary, descending),
  );
  const first = firstRowsBy(
    [...orders, ...[...natural.values()].map((order) => order(false))],
    candidates.length,
    offset + limit,
  );
  const rows = gather(candidates, first.subarray(offset));
  return {
    variables,
    size: rows.length,
    columns: [...columns.values()].map((terms) => terms(rows)),
    dictionary,
    warnings: mergeWarnings(reader.warnings),
  };
}

interface Unordered extends Listing {
  /** For the `by` columns, the rows' places in the members' order. */
  natural?: Map<string, (descending: boolean) => Uint32Array>;
}

function measureRows(plan: TablePlan, computed: Rows, dictionary: Dictionary): Unordered {
  const values = new ValueCache(dictionary);
  const {
    columns,
    natural,
  }: Omit<Required<Unordered>, 'sortedBy'> = { size: 0, columns: new Map(), natural: new Map() };
  plan.by.forEach(({ column, heading }, i) => {
    const ranks = computed.ranks[i];
    natural.set(column, (descending) => memberOrder(ranks, heading, descending));
    const { snapshot, keys } = heading;
    // On Spark, the values along a path come in a snapshot of their own.
    const idOf = (key: number) =>
      snapshot === plan.reader.snapshot ? key : dictionary.intern(snapshot.dictionary.term(key));
    columns.set(column, (rows) =>
      mapIds(
        gather(ranks, rows),
        (rank) => rank && (keys[rank] ? idOf(keys[rank]) : dictionary.intern(UNKNOWN_KEY)),
      ),
    );
    if (!plan.labels) return;
    columns.set(`${column}_label`, (rows) => {
      const own = gather(ranks, rows);
      const labels = heading.labels(own);
      return mapIds(own, (rank, row) => rank && dictionary.intern(literal(labels[row])));
    });
  });
  plan.measures.forEach(({ column }, i) =>
    columns.set(column, (rows) =>
      mapIds(rows, (row) => (checkBudget(), values.idOf(computed.value(i, row)))),
    ),
  );
  return { size: computed.size, columns, natural };
}

export function warnOfIdleParameters(
  { reader }: TablePlan,
  { facts, cells, by, measures, totals, labels }: TableRequest,
): void {
  const idle =
    facts || cells ? { by: by.length > 0, measures: reader.facts && measures, totals, labels } : {};
  for (const [name, isGiven] of Object.entries(idle)) {
    const message = `A parameter has no effect on a list of ${facts ? 'facts' : 'cells'}.`;
    if (isGiven) reader.warn({ code: 'idle-parameter', message, count: 1, example: name });
  }
}
