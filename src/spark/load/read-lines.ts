/** Has the executors read files of N-Triples and N-Quads. No quad passes through this process. */
import { INVALID_PORT_MESSAGE, SLIPS, slipsIn } from '../../formats/read/repairs.js';
import type { Warning } from '../../rdf/warnings.js';
import { excerpt } from '../../formats/read/document-terms.js';
import { LineParser } from '../../formats/read/lines/line-parser.js';
import { QuadcubeError, syntaxError } from '../../runtime/errors.js';
import { filesRelation } from '../connect/plans.js';
import { text, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import { patternOf, type ClusterFile } from './cluster-files.js';
import { LONGEST_EXCERPT, parseLines } from './parse-lines.js';
import { INVALID_PORT } from '../../rdf/iri.js';

export interface LineFile extends ClusterFile {
  /** What the user called it. */
  name: string;
  format: 'ntriples' | 'nquads';
}

export interface LineOptions {
  /** For the triples that name none. */
  graph: string;
  lenient: boolean;
  /** How many documents came before these. */
  documents: number;
}

/** Executors read a file in pieces, so none knows the number of a line. Its text stands for it. */
export interface Leniency {
  skipped: number;
  problems: { document: string; message: string }[];
  repaired: number;
  repairs: { document: string; iri: string }[];
}

const MOST_SHOWN = 10;

/** `quads` is a SELECT that is cheap to repeat. */
export async function readLines(
  files: LineFile[],
  { graph, lenient, documents }: LineOptions,
  workspace: Workspace,
): Promise<{ quads: Sql; warnings: Warning[]; leniency?: Leniency }> {
  const fileOf = (document: string) => files[Number(document) - documents - 1];
  const numbers = await workspace.upload({
    key: files.map(({ key }) => key),
    document: files.map((_, i) => String(documents + 1 + i)),
    format: files.map(({ format }) => format),
  });
  const patterns = new Set(files.map(({ path }) => patternOf(path)));
  const source = workspace.view(filesRelation({ format: 'text' }, ...patterns));
  const lines = `SELECT /*+ BROADCAST(numbers) */ line, document, format = 'nquads' AS hasGraphs
    FROM (SELECT value AS line, input_file_name() AS key FROM ${source})
    JOIN ${numbers} AS numbers USING (key)`;

  const parsed = await workspace
    .materialize(parseLines(lines, graph, lenient))
    .catch((error: unknown) => {
      if (!(error instanceof QuadcubeError) || error.code !== 'syntax') throw error;
      const [, document, line] = /^(\d+) (.*)$/s.exec(error.message)!;
      throw syntaxError(problemOf(line, fileOf(document), lenient), fileOf(document).name);
    });
  const quads = `SELECT s, p, o, g FROM ${parsed} WHERE p IS NOT NULL`;

  const some = async (values: Sql) => {
    const [{ count }] = await workspace.rows<{ count: number }>(
      `SELECT count(*) AS count FROM (${values})`,
    );
    const first = `SELECT DISTINCT * FROM (${values}) ORDER BY int(document), value LIMIT ${MOST_SHOWN}`;
    const rows = count > 0 ? await workspace.rows<{ document: string; value: string }>(first) : [];
    return { count, rows: rows.map(({ document, value }) => ({ file: fileOf(document), value })) };
  };
  const warningsOf = async (code: string, message: string, values: Sql): Promise<Warning[]> => {
    const { count, rows } = await some(values);
    return rows.slice(0, 1).map(({ file, value }) => ({
      code,
      message,
      count,
      example: `${excerpt(value)} in ${file.name}`,
    }));
  };
  const terms = `SELECT document, explode(array(s, p, o, g)) AS value FROM ${parsed} WHERE p IS NOT NULL`;
  const oddPorts = `SELECT * FROM (${terms}) WHERE startswith(value, '<')
    AND substr(value, 2, length(value) - 2) RLIKE ${text(INVALID_PORT.source)}`;
  const warnings = await warningsOf('invalid-port', INVALID_PORT_MESSAGE, oddPorts);
  if (!lenient) return { quads, warnings };

  const mended = `SELECT * FROM (SELECT document, explode(repaired) AS value FROM ${parsed})`;
  const slip = 'repaired-missing-language';
  warnings.push(...(await warningsOf(slip, SLIPS[slip], `${mended} WHERE startswith(value, '"')`)));
  const bad = await some(`SELECT document, bad AS value FROM ${parsed} WHERE bad IS NOT NULL`);
  const repaired = await some(`${mended} WHERE NOT startswith(value, '"')`);
  const leniency = {
    skipped: bad.count,
    problems: bad.rows.map(({ file, value }) => ({
      document: file.name,
      message: problemOf(value, file, lenient),
    })),
    repaired: repaired.count + slipsIn(warnings),
    repairs: repaired.rows.map(({ file, value }) => ({ document: file.name, iri: excerpt(value) })),
  };
  return { quads, warnings, leniency };
}

/** The embedded reader finds the words for what is wrong, if the line has come whole. */
function problemOf(line: string, { name, format }: LineFile, lenient: boolean): string {
  const ignore = () => {};
  const parser = new LineParser(
    { name, format, lenient, labelPrefix: '' },
    { quad: ignore, prefix: ignore },
  );
  const isWhole = [...line].length < LONGEST_EXCERPT;
  const cause =
    (isWhole && parser.parse(line)?.message) ||
    (line.includes('\uFFFD') ? 'the text is not UTF-8' : 'no valid statement');
  return `${cause.replace(/\.$/, '')}, in the line ${JSON.stringify(isWhole ? line : `${line}…`)}`;
}
