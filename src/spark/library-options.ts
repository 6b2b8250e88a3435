/** Which options of `openDatabase` go with which back end. It is loaded without the rest of Spark's code. */
import { QuadcubeError } from '../runtime/errors.js';
import { LAYOUT_CHOICES } from './warehouse/layout.js';

/** Those that have no effect on a cluster. */
export const EMBEDDED_OPTIONS = [
  'data',
  'workers',
  'shards',
  'placement',
  'memoryLimit',
  'indexMemory',
] as const;

export const SPARK_OPTIONS = ['spark', 'warehouse', ...Object.keys(LAYOUT_CHOICES)];

const invalid = (message: string) => new QuadcubeError('invalid', message);

/** Whether the options name a cluster. Throws for one that would have no effect, or is malformed. */
export function choosesSpark(given: object): boolean {
  const options = given as Record<string, unknown>;
  const firstOf = (names: readonly string[]) => names.find((name) => options[name] !== undefined);
  if (options.spark === undefined) {
    const idle = firstOf(SPARK_OPTIONS);
    if (idle) throw invalid(`${idle} has no effect without spark, which names the cluster.`);
    return false;
  }
  const idle = firstOf(EMBEDDED_OPTIONS);
  if (idle) throw invalid(`${idle} has no effect with spark: it is for the embedded engine.`);
  if (typeof options.spark !== 'string') throw invalid('spark must be a text: sc://HOST:PORT.');
  if (typeof options.warehouse !== 'string' || options.warehouse === '')
    throw invalid('spark needs warehouse: the URI or path of a folder that the cluster can reach.');
  for (const [name, choices] of Object.entries<readonly unknown[]>(LAYOUT_CHOICES)) {
    if (options[name] === undefined || choices.includes(options[name])) continue;
    throw invalid(
      `${name} must be one of ${choices.join(', ')}, not ${JSON.stringify(options[name])}.`,
    );
  }
  return true;
}
