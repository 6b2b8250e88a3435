/** Which syntax a document is in, by its name and by how its text starts. */
import { QuadcubeError } from '../../runtime/errors.js';
import { RDF } from '../../rdf/vocabulary.js';
import { formatOfFileName, INPUT_FORMATS, isTableFormat, type InputFormat } from '../formats.js';
import { findHeader, hasGraphHeader } from '../property-graph/find-header.js';

const HTML = /^(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype\s+html|html|head|body)[\s>]/i;
const GIT_LFS = /^version https:\/\/git-lfs\./;
const XML = /^<(\?xml\s|!--|!DOCTYPE\s|[\w:.-]+\s+[\w:.-]+\s*=\s*["'])/;
const GRAPHML = /^(?:\s|<\?[^>]*>|<!--(?:(?!-->)[^])*-->)*<(!DOCTYPE\s+|\w+:)?graphml[\s/>[]/;
const JSON_TEXT = /^(\{\s*("|\}\s*$)|\[\s*(\{|\]\s*$))/;
const FEATURES =
  /"type"\s*:\s*"(FeatureCollection|Feature|Topology)"|"features"\s*:\s*\[\s*\{\s*"geometry"/;
const JSON_LD_KEY = /"@(context|id|graph)"\s*:/;
// eslint-disable-next-line no-control-regex
const PARQUET = /^PAR1[\x00-\x1f]/;
/** How a line of Turtle may start, and hardly one of a table. */
const STATEMENT = /^([<@]|_:|[[({]\s|graph\s|[\w-]*:\S*\s+(a\s|<|[\w-]*:))/i;
const DIRECTIVE = /^[ \t]*(@prefix\s|@base\s|prefix\s+\S*:\s*<|base\s*<|@?version\s*["']1\.\d)/im;

const IRI = '<[a-zA-Z][\\w+.-]*:[^<>]*>';
const RESOURCE = `(?:${IRI}|_:[^\\s<"]+(?![^\\s<"]))`;
const LITERAL = `"(?:[^"\\\\]|\\\\.)*"(?:@[\\w-]+|\\^\\^${IRI})?`;
const TRIPLE_TERM = '<<\\(.*\\)>>';
const TRIPLE = `^${RESOURCE}\\s*${IRI}\\s*(?:${RESOURCE}|${LITERAL}|${TRIPLE_TERM})\\s*`;
const TRIPLE_LINE = new RegExp(`${TRIPLE}\\.\\s*(#|$)`);
const QUAD_LINE = new RegExp(`${TRIPLE}${RESOURCE}\\s*\\.`);

/** Refuses what a failed download leaves behind. */
export function refuseStandIn(head: string, name: string): void {
  const text = head.trimStart();
  if (HTML.test(text)) {
    const message = `${name} is an HTML page, not RDF. A failed download often leaves one behind.`;
    throw new QuadcubeError('syntax', message);
  }
  if (GIT_LFS.test(text)) {
    const message = `${name} is a Git LFS pointer, not RDF. Fetch the data with "git lfs pull".`;
    throw new QuadcubeError('syntax', message);
  }
}

/**
 * XML and JSON cannot be mistaken, so there the content wins over the name. `isWhole` says that
 * `head` is the entire document.
 */
export function detectFormat(head: string, isWhole: boolean, name: string): InputFormat {
  const text = head.trimStart();
  const named = formatOfFileName(INPUT_FORMATS, name);
  if (PARQUET.test(head)) return 'parquet';
  if (GRAPHML.test(text)) return 'graphml';
  if (XML.test(text)) return 'rdfxml';
  if (JSON_TEXT.test(text))
    return named === 'geojson' || (FEATURES.test(text) && !JSON_LD_KEY.test(text))
      ? 'geojson'
      : 'jsonld';
  if (named && named !== 'rdfxml' && named !== 'jsonld') return named;
  const lines = statementLines(text, isWhole);
  if (lines.some((line) => QUAD_LINE.test(line))) return 'nquads';
  const triples = lines.filter((line) => TRIPLE_LINE.test(line)).length;
  const isTurtle = DIRECTIVE.test(text) || lines.some((line) => line.startsWith('<<'));
  if (!isTurtle && !/^([<_[({#]|graph\s)/i.test(text) && findHeader(text)) return 'csv';
  if (!isTurtle && !named && looksLikeTable(lines)) return 'csv';
  // A few bad lines do not make a long dump Turtle, whose reader could not skip them.
  if (!isTurtle && triples > 0.9 * lines.length) return 'nquads';
  // TriG takes in Turtle. Failing any sign of either, the name tells whose errors will help most.
  return named && !isTurtle && triples === 0 && !/^(#|<\S*>\s)/.test(text) ? named : 'trig';
}

/** A CSV file with Neo4j's headers is a property graph. */
export function refineFormat(format: InputFormat, head: string): InputFormat {
  return (format === 'csv' || format === 'tsv') && hasGraphHeader(head) ? 'neo4j' : format;
}

/** For a file that is said to be a table. Only its name can say otherwise. */
export function tableFormat(guesses: (InputFormat | undefined)[], name: string): InputFormat {
  return guesses.find(isTableFormat) ?? formatOfFileName(INPUT_FORMATS, name) ?? 'csv';
}

function looksLikeTable(lines: string[]): boolean {
  const first = lines.slice(0, 20);
  if (first.length < 2 || first.some((line) => STATEMENT.test(line))) return false;
  return [',', ';', '\t', '|'].some(
    (separator) => first.filter((line) => line.includes(separator)).length > first.length / 2,
  );
}

/** For a file whose name leaves it open. A plain table does not count. */
export function looksLikeData(head: string, name: string): boolean {
  const text = head.trimStart();
  if (isTableFormat(formatOfFileName(INPUT_FORMATS, name)))
    return findHeader(text) !== undefined && hasGraphHeader(text);
  if (GRAPHML.test(text)) return true;
  if (XML.test(text)) return text.includes(RDF) && /<(\w+:)?RDF\s/.test(text);
  if (JSON_TEXT.test(text)) return JSON_LD_KEY.test(text);
  const [first = ''] = statementLines(text, true);
  if (DIRECTIVE.test(first))
    return !/^[ \t]*(select|ask|construct|describe|insert|delete)\b/im.test(text);
  return TRIPLE_LINE.test(first) || QUAD_LINE.test(first);
}

function statementLines(text: string, isWhole: boolean): string[] {
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  return (isWhole ? lines : lines.slice(0, -1)).filter((line) => line && line[0] !== '#');
}
