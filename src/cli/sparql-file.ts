/** What follows from a query or an update coming from a file. */
import { pathToFileURL } from 'node:url';
import { QuadcubeError } from '../runtime/errors.js';
import { isAbsoluteIri } from '../rdf/term.js';

/** As for data, so that a relative IRI means the same in a query and in the file beside it. */
export function baseOf(file: string | undefined): string | undefined {
  const url = file === undefined || file === '-' ? undefined : pathToFileURL(file).href;
  return url !== undefined && isAbsoluteIri(url) ? url : undefined;
}

export function namingFile(error: unknown, file: string | undefined): unknown {
  if (!(error instanceof QuadcubeError) || file === undefined || file === '-') return error;
  const message = error.message.replace(/(?<=^Syntax error in )the (query|update)/, () => file);
  return new QuadcubeError(error.code, message, error.place);
}
