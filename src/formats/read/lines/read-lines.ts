import { isUtf8 } from 'node:buffer';
import { checkBudget } from '../../../runtime/budget.js';
import type { FragmentBuilder } from '../../../store/change/fragment.js';
import { DEFAULT_GRAPH } from '../../../store/quads/slice.js';
import { Limits } from '../limits.js';
import { LineParser } from './line-parser.js';
import { endOfLine, LineScanner, startOfNextLine } from './line-scanner.js';
import type { Problem, QuadSink, ReadOptions } from '../read-options.js';
import { noRepairs, noteRepair, noteWarning, type Repairs } from '../repairs.js';
import { encodingProblem } from '../text/utf8.js';

export interface LinesRead {
  lines: number;
  /** Lines that were skipped; without `lenient`, the one that ended the reading. */
  skipped: number;
  /** The first few of them. Lines count from 1 at the start of the chunk. */
  problems: Problem[];
  repairs: Repairs;
}

const MOST_PROBLEMS = 10;

/** Reads whole lines of N-Triples or N-Quads. Chunks of one document can be read in any order. */
export function readLines(
  bytes: Buffer,
  builder: FragmentBuilder,
  options: ReadOptions,
): LinesRead {
  const scanner = new LineScanner(bytes, builder, {
    quads: options.format === 'nquads',
    graph: options.graph ? builder.dictionary.intern(options.graph) : DEFAULT_GRAPH,
    labelPrefix: options.labelPrefix,
  });
  const limits = new Limits(options.name, options.limits);
  const longest = limits.of('maxTermLength');
  const isValid = isUtf8(bytes);
  const read: LinesRead = { lines: 0, skipped: 0, problems: [], repairs: noRepairs() };
  let parser: LineParser | undefined;

  while (scanner.at < bytes.length) {
    if ((++read.lines & 0xfff) === 0) checkBudget();
    const start = scanner.at;
    // On a bad line the scanner may search the whole chunk, which must not happen twice.
    if (!isValid || read.skipped > 0) scanner.horizon = endOfLine(bytes, start);
    const isText = isValid || isUtf8(bytes.subarray(start, scanner.horizon));
    const isScanned = isText && scanner.scanLine();
    if (isScanned && scanner.at - start <= longest) continue;

    const end = endOfLine(bytes, start);
    limits.check('maxTermLength', end - start);
    if (isScanned) continue;
    checkBudget();
    parser ??= new LineParser(options, sinkOf(builder, read.repairs));
    const line = bytes.subarray(start, end);
    const problem = isText ? parser.parse(line.toString()) : encodingProblem(line);
    scanner.at = startOfNextLine(bytes, end);
    if (!problem) continue;
    if (++read.skipped <= MOST_PROBLEMS) read.problems.push({ ...problem, line: read.lines });
    if (!options.lenient) break;
  }
  return read;
}

export function sinkOf({ dictionary, added }: FragmentBuilder, repairs: Repairs): QuadSink {
  return {
    quad: (subject, predicate, object, graph) =>
      added.push(
        dictionary.intern(subject),
        dictionary.intern(predicate),
        dictionary.intern(object),
        graph ? dictionary.intern(graph) : DEFAULT_GRAPH,
      ),
    prefix() {},
    repaired: (iri) => noteRepair(repairs, iri),
    warn: (warning) => noteWarning(repairs, warning),
  };
}
