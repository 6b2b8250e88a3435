/** The queries to time. All are parsed first, so that a mistake shows before anything is loaded. */
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readText } from '../../formats/read/text/read-text.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { isAbsoluteIri } from '../../rdf/term.js';
import type { Query } from '../../sparql/algebra/algebra.js';
import { parseQuery } from '../../sparql/algebra/parse-query.js';
import { inPlainWords, UsageError } from '../failure.js';
import { certaintyOf, type Certainty } from './certainty.js';

export interface TimedQuery {
  /** That of its file. */
  name: string;
  text: string;
  base?: string;
  form: Query['form'];
  certainty: Certainty;
}

/** In the order of their names, with q2 before q10. */
export async function readWorkload(folder: string, base?: string): Promise<TimedQuery[]> {
  const entries = await readdir(folder).catch((error: unknown) => {
    throw inPlainWords(error, `Cannot read the queries in ${folder}`);
  });
  const names = entries.filter((name) => /^[^.].*\.(rq|sparql)$/is.test(name));
  if (names.length === 0) throw new UsageError(`There is no .rq or .sparql file in ${folder}.`);
  const queries = [];
  for (const name of names.sort(new Intl.Collator('en', { numeric: true }).compare)) {
    queries.push({ name, ...(await readQuery(join(folder, name), base)) });
  }
  return queries;
}

async function readQuery(path: string, given?: string): Promise<Omit<TimedQuery, 'name'>> {
  const text = await readText(path);
  const base = given ?? [pathToFileURL(path).href].find(isAbsoluteIri);
  try {
    const query = parseQuery(text, { base });
    return { text, base, form: query.form, certainty: certaintyOf(query) };
  } catch (error) {
    if (!(error instanceof QuadcubeError)) throw error;
    throw new QuadcubeError(error.code, `${path}: ${error.message}`, error.place);
  }
}
