import type { SearchResult } from '../../engine/search/search.js';
import { iri } from '../../rdf/term.js';
import { UsageError } from '../failure.js';
import type { Invocation, OutputFlags } from '../invocation.js';
import { hasSource, withSource } from '../open-data.js';
import { formatNameOf, unknownFormat } from '../output/choose-format.js';
import { destinationOf } from '../output/destination.js';
import { counted, printable } from '../output/messages.js';
import { expanded } from '../output/names.js';
import { shortened } from '../output/table.js';

interface Flags extends OutputFlags {
  limit?: number;
  lang?: string;
  graph?: string;
  cell?: string;
}

export async function run(invocation: Invocation<Flags>): Promise<void> {
  const { operands, flags, configuration, signal } = invocation;
  const [words, ...files] = operands;
  if (!hasSource(files, invocation))
    throw new UsageError('Name the data to search after the words: files, or --data.');
  const destination = await destinationOf(flags.output, signal);
  const format = formatNameOf(flags.format, destination) ?? 'txt';
  if (format !== 'txt' && format !== 'json')
    throw unknownFormat(flags.format, destination, 'txt, json');

  await withSource(files, invocation, async (dataset) => {
    const { prefixes } = dataset.describe();
    const [graph, cell] = [flags.graph, flags.cell].map((one) => one && expanded(one, prefixes));
    const { limit, lang } = flags;
    const { timeout } = configuration;
    const results = await dataset.search(words, { limit, lang, graph, cell, timeout, signal });
    await destination.write([
      format === 'json'
        ? `${JSON.stringify({ results }, null, 2)}\n`
        : listOf(results, Object.entries(prefixes)),
    ]);
  });
}

function listOf(results: SearchResult[], prefixes: [string, string][]): string {
  const name = (one: string) => (one.startsWith('_:') ? one : shortened(iri(one), prefixes));
  const line = (text: string) => `${text.replace(/\s+/g, ' ').trim()}\n`;
  const entries = results.map(({ resource, label = '', types, property, snippet }) => {
    const kinds = types.length > 0 ? `(${types.map(name).join(', ')})` : '';
    const match = snippet === label ? '' : `  ${line(`${name(property)}: ${snippet}`)}`;
    return line(`${name(resource)} ${label} ${kinds}`) + match;
  });
  return printable(`${entries.join('')}(${counted(results.length, 'result')})\n`);
}
