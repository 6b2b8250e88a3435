import { lacksPrefix, tablePrefixes } from '../../engine/query/table-prefixes.js';
import type { ParseOptions } from '../../sparql/algebra/prologue.js';
import { outlineOf } from '../build/outline.js';
import type { Lease } from './lease.js';

/** As `parseWithTablePrefixes`: only a text that fails without them pays for the job that finds them. */
export async function parseKnowingTables<Parsed>(
  { base, prefixes }: ParseOptions,
  { snapshot, workspace }: Lease,
  parse: (options: ParseOptions) => Parsed | Promise<Parsed>,
): Promise<Parsed> {
  try {
    return await parse({ base, prefixes });
  } catch (error) {
    if (!lacksPrefix(error)) throw error;
    const own = tablePrefixes(await outlineOf(snapshot, workspace));
    return parse({ base, prefixes: { ...own, ...prefixes } });
  }
}
