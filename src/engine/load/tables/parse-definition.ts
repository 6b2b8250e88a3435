import type { Definition } from '../../../olap/definition/schema.js';
import type { Pool } from '../../pool/pool.js';

/** The most characters that the main thread parses itself. YAML is slow: these take some milliseconds. */
const SHORT_DEFINITION = 4096;

/** A long text goes to a worker. `name` is the file's, for messages. */
export async function parseDefinition(
  pool: Pool,
  text: string,
  name: string,
  signal?: AbortSignal,
): Promise<Definition> {
  return text.length > SHORT_DEFINITION
    ? pool.run('readDefinition', { text, name }, { signal })
    : (await import('../../../olap/definition/read.js')).readDefinition(text, name);
}
