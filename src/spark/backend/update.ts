/** One update request, up to the snapshot that is to be committed. */
import { DocumentReader } from '../../engine/load/read-documents.js';
import { datasetClause, timesOutAt } from '../../engine/query/query-options.js';
import { FragmentQueue } from '../../engine/write/fragment-queue.js';
import type { UpdateOptions } from '../../engine/write/update.js';
import { mergeWarnings, refuseWarnings, type Warning } from '../../rdf/warnings.js';
import { parseUpdate } from '../../sparql/algebra/parse-update.js';
import type { ParseOptions } from '../../sparql/algebra/prologue.js';
import { searchesText } from '../../sparql/algebra/text-predicates.js';
import type { UpdateOperation } from '../../sparql/algebra/update.js';
import { queryWarnings } from '../../sparql/query-warnings.js';
import { runSparkUpdate, type Fetched } from '../update/run-update.js';
import { SparkTransaction } from '../update/transaction.js';
import type { Changed } from '../warehouse/change.js';
import { notingUpdate } from '../warehouse/updated.js';
import { searchNotOffered, type SparkEngine } from './engine.js';
import type { Lease } from './lease.js';
import { parseKnowingTables } from './table-prefixes.js';
import { Upload } from './load/upload.js';

/** A longer request goes to a worker, where it holds up no other and can be stopped. */
const LONGEST_PARSED_INLINE = 1 << 15;

export async function evaluateUpdate(
  engine: SparkEngine,
  lease: Lease,
  update: string | UpdateOperation[],
  options: UpdateOptions,
): Promise<Changed & { warnings?: Warning[] }> {
  const { snapshot: source, workspace } = lease;
  const operations =
    typeof update === 'string'
      ? await parseKnowingTables(options, lease, (own) =>
          parse(update, own, engine, workspace.signal),
        )
      : update;
  const found: Warning[] = [];
  for (const operation of operations) {
    if (operation.type !== 'modify') continue;
    if (searchesText(operation.pattern)) throw searchNotOffered();
    found.push(...queryWarnings({ form: 'select', pattern: operation.pattern, prefixes: {} }));
  }
  const transaction = new SparkTransaction(source, workspace);
  const deadline = timesOutAt(options);
  await runSparkUpdate(operations, transaction, {
    dataset: datasetClause(options),
    unionDefaultGraph: options.unionDefaultGraph ?? engine.settings.unionDefaultGraph,
    warn: (warning) => void found.push(warning),
    fetchQuads: (url) => fetchQuads(url, engine, transaction, found, deadline),
  });
  const warnings = mergeWarnings(found);
  if (options.strict) refuseWarnings(warnings);
  const { added, removed } = transaction;
  const snapshot = notingUpdate(source, transaction.snapshot);
  return { snapshot, added, removed, ...(warnings.length > 0 && { warnings }) };
}

async function parse(
  text: string,
  { base, prefixes }: ParseOptions,
  engine: SparkEngine,
  signal: AbortSignal,
): Promise<UpdateOperation[]> {
  if (text.length <= LONGEST_PARSED_INLINE) return parseUpdate(text, { base, prefixes });
  return engine.parsers().run('parseUpdate', { text, base, prefixes }, { signal, limited: true });
}

/** The document streams through a worker to the cluster, from a host that `allowRemote` names. */
async function fetchQuads(
  url: string,
  engine: SparkEngine,
  transaction: SparkTransaction,
  warnings: Warning[],
  deadline: number | undefined,
): Promise<Fetched> {
  const { allowedFetch } = await import('../../engine/remote/allowed-fetch.js');
  const { ACCEPT_RDF, sourceOf } = await import('../../engine/remote/read-quads.js');
  const { whileInBudget } = await import('../../engine/remote/while-in-budget.js');
  const { workspace, snapshot } = transaction;
  const [{ settings }, { signal }] = [engine, workspace];
  const [pool, upload] = [engine.parsers(), new Upload(workspace)];
  const documents = await whileInBudget(settings.remote, async () => {
    const send = allowedFetch(settings.remote, undefined, deadline);
    const response = await send(url, { headers: { accept: ACCEPT_RDF }, signal });
    const reader = new DocumentReader(
      { pool, settings },
      new FragmentQueue(pool.size, upload.take),
      { base: response.url, signal },
      snapshot.data.documents,
    );
    await reader.read(await sourceOf(response, url), undefined);
    warnings.push(...reader.warnings);
    return reader.documents;
  });
  return { ...(await upload.finish()), documents };
}
