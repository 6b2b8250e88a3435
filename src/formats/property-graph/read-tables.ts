import { Limits } from '../read/limits.js';
import { decodingParser, type Parser } from '../read/text/decoding-parser.js';
import type { QuadSink, ReadOptions } from '../read/read-options.js';
import { GraphBuilder } from './graph-builder.js';
import { CsvReader } from './read-csv.js';

/** All CSV files of a load make one graph, so they have one parser, which `next` leads from file to file. */
export function tablesParser(options: ReadOptions, sink: QuadSink): Parser {
  const graph = new GraphBuilder(options, sink);
  const open = (name: string) => {
    const limits = new Limits(name, options.limits);
    const reader = new CsvReader(name, graph, limits, options.rawCsv ?? false);
    return decodingParser(reader, name, limits);
  };
  let file = open(options.name);
  return {
    write: (chunk) => file.write(chunk),
    async next(name) {
      await file.end();
      graph.documents.push(name);
      file = open(name);
    },
    async end() {
      await file.end();
      graph.finish('. Files of edges must be loaded together with those of their nodes');
    },
  };
}
