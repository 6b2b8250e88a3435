/** A table of numbers from a cube on Spark. The embedded engine's code plans it and names its rows. */
import { orderKeys } from '../../olap/table/planning/order.js';
import type { TableRequest } from '../../olap/table/planning/request.js';
import { finishTable, warnOfIdleParameters, type CubeTable } from '../../olap/table/table.js';
import { mergeWarnings, type Warning } from '../../rdf/warnings.js';
import { withDerived } from '../olap/outline/derivation.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { listedCells } from './lists/list-cells.js';
import { listFacts } from './lists/list-facts.js';
import { ordered, type Listing } from './lists/listing.js';
import { SparkReader } from './reader.js';
import { computeRows } from './rows.js';

export function computeSparkTable(
  snapshot: SparkSnapshot,
  request: TableRequest,
  workspace: Workspace,
): Promise<CubeTable | (Listing & { warnings: Warning[] })> {
  return withDerived(snapshot, workspace, async (derivation) => {
    const reader = await SparkReader.open(derivation, request.prefixes);
    const plan = await reader.plan(request);
    warnOfIdleParameters(plan, request);
    const listing = request.cells
      ? await ordered(await listedCells(plan, reader), request, workspace)
      : request.facts && (await listFacts(plan, request, reader));
    await reader.warnOfGoneFacts();
    if (listing) return { ...listing, warnings: mergeWarnings(reader.warnings) };
    // An unknown column is refused before the cluster works.
    orderKeys(request.order, plan.columns);
    return finishTable(plan, request, await computeRows(plan, reader));
  });
}
