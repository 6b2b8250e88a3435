import { formatOfFileName, RDF_FORMATS } from '../../formats/formats.js';
import { generateCube } from '../../olap/generate/generate.js';
import { UsageError } from '../failure.js';
import type { Invocation } from '../invocation.js';
import { destinationOf } from '../output/destination.js';

interface Flags {
  quads: number;
  seed?: number;
  faithful?: boolean;
  output?: string;
}

export async function run({ flags, signal }: Invocation<Flags>): Promise<void> {
  const destination = await destinationOf(flags.output, signal);
  const format = formatOfFileName(RDF_FORMATS, destination.path ?? '') ?? 'nquads';
  if (format !== 'nquads') {
    throw new UsageError('A generated cube is N-Quads: name it .nq, and convert it with "export".');
  }
  await destination.write(generateCube(flags));
}
