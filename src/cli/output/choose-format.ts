/** From `--format`, or else the extension of `--output`, to what the workers write. */
import type { Output } from '../../engine/query/output/output.js';
import type { SerializeOptions } from '../../engine/query/query-options.js';
import { extensionOf, formatOfName, RDF_FORMATS, RESULT_FORMATS } from '../../formats/formats.js';
import { UsageError } from '../failure.js';
import type { Chunks, Destination } from './destination.js';
import { tableOf } from './table.js';

const RDF_NAMES = Object.keys(RDF_FORMATS).join(', ');
export const RESULT_NAMES = ['table', ...Object.keys(RESULT_FORMATS)].join(', ');

export function formatNameOf(
  format: string | undefined,
  { path = '' }: Destination,
): string | undefined {
  return format ?? (extensionOf(path) || undefined);
}

/** Whether solutions are to be aligned in columns. */
export function isForPeople(format: string | undefined, destination: Destination): boolean {
  const name = formatNameOf(format, destination);
  return name === undefined ? destination.isTerminal : name.toLowerCase() === 'table';
}

export function unknownFormat(
  format: string | undefined,
  { path }: Destination,
  names: string,
): UsageError {
  return new UsageError(
    format === undefined
      ? `The name ${path} tells no format: add --format with one of ${names}.`
      : `--format must be one of ${names}, not ${JSON.stringify(format)}.`,
  );
}

export interface AnswerFormat {
  options: SerializeOptions;
  /** What to write for the output that `options` gave. */
  present(output: Output, prefixes: Record<string, string>): Chunks;
}

/** Whether a query gives solutions or triples shows only in its output, so this is ready for both. */
export function chooseAnswerFormat(
  format: string | undefined,
  destination: Destination,
): AnswerFormat {
  const name = formatNameOf(format, destination);
  if (isForPeople(format, destination)) {
    return {
      options: { resultFormat: 'tsv' },
      present: (output, prefixes) => (givesSolutions(output) ? tableOf(output, prefixes) : output),
    };
  }
  if (name === undefined) return { options: {}, present: (output) => output };

  const resultFormat = formatOfName(RESULT_FORMATS, name);
  const rdfFormat = formatOfName(RDF_FORMATS, name);
  if (!resultFormat && !rdfFormat)
    throw unknownFormat(format, destination, `${RESULT_NAMES}, ${RDF_NAMES}`);
  return {
    options: { resultFormat, rdfFormat },
    present(output) {
      const [fitting, forms, names] = givesSolutions(output)
        ? [resultFormat, 'SELECT and ASK', RESULT_NAMES]
        : [rdfFormat, 'CONSTRUCT and DESCRIBE', RDF_NAMES];
      if (fitting) return output;
      output.close();
      throw new UsageError(`${forms} cannot be written as ${name}: choose one of ${names}.`);
    },
  };
}

function givesSolutions({ mediaType }: Output): boolean {
  return Object.values(RESULT_FORMATS).some((format) => format.mediaType === mediaType);
}
