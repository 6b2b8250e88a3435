/** The commands that print derivations. */
import type { BackendDataset } from '../../database/backend.js';
import type { DerivationStep, WhyOptions } from '../../engine/reasoning/options.js';
import { iri } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import { STANDARD_PREFIXES } from '../../olap/parameters/prefixes.js';
import { UsageError } from '../failure.js';
import type { Invocation, OutputFlags } from '../invocation.js';
import { hasSource, withSource } from '../open-data.js';
import { destinationOf } from '../output/destination.js';
import { counted, printable } from '../output/messages.js';
import { expanded } from '../output/names.js';
import { shortened } from '../output/table.js';

interface Flags extends OutputFlags {
  execute?: string;
  graph?: string;
  cell?: string;
  limit?: number;
}

/** Deeper steps are not indented further, which keeps the text of a long chain linear. */
const DEEPEST = 40;

export function why(invocation: Invocation<Flags>): Promise<void> {
  return print(invocation, async (dataset, options) => {
    const json = await dataset.why(invocation.flags.execute!, options);
    const lines = json.holds ? treeOf(json.steps, [0], 0, dataset) : ['It does not follow.'];
    return { json, lines, isFine: json.holds };
  });
}

export function contradictions(invocation: Invocation<Flags>): Promise<void> {
  return print(invocation, async (dataset, options) => {
    const json = await dataset.contradictions({ ...options, limit: invocation.flags.limit });
    const { contradictions: found, hasMore, steps } = json;
    const isFine = found.length === 0 && !hasMore;
    const more = hasMore ? ', and --limit shows more' : '';
    const lines = found.flatMap(({ rule, premises }) => [
      `Contradiction by ${rule}`,
      ...treeOf(steps, premises, 1, dataset),
    ]);
    lines.push(
      isFine ? 'There is no contradiction.' : `(${counted(found.length, 'contradiction')}${more})`,
    );
    return { json, lines, isFine };
  });
}

async function print(
  invocation: Invocation<Flags>,
  ask: (
    dataset: BackendDataset,
    options: WhyOptions,
  ) => Promise<{ json: object; lines: string[]; isFine: boolean }>,
): Promise<void> {
  const { operands: files, flags, configuration, signal } = invocation;
  if (!hasSource(files, invocation)) throw new UsageError('Name the data: --data, or files.');
  const destination = await destinationOf(undefined, signal);
  await withSource(files, invocation, async (dataset) => {
    const { prefixes } = dataset.describe();
    const [graph, cell] = [flags.graph, flags.cell].map((one) => one && expanded(one, prefixes));
    const { reasoning, timeout } = configuration;
    const { json, lines, isFine } = await ask(dataset, { graph, cell, reasoning, timeout, signal });
    if (!isFine) process.exitCode = 1;
    const text =
      flags.format === 'json' ? JSON.stringify(json, null, 2) : printable(lines.join('\n'));
    await destination.write([`${text}\n`]);
  });
}

/** Each premise is indented below its conclusion. One that comes again is not derived again. */
function treeOf(
  steps: DerivationStep[],
  roots: number[],
  indent: number,
  dataset: BackendDataset,
): string[] {
  const prefixes = Object.entries({ ...STANDARD_PREFIXES, ...dataset.describe().prefixes });
  const short = (term: string) => shortened(term, prefixes);
  const name = (text: string) => (text.startsWith('_:') ? text : short(iri(text)));
  const lines: string[] = [];
  const derived = new Set<number>();
  const pending = roots.map((place) => [place, indent]).reverse();
  for (let next; (next = pending.pop());) {
    const [place, depth] = next;
    const { triple, rule, premises = [], sources = [] } = steps[place];
    const words = triple.map((term, i) => (i === 1 && term === iri(rdf.type) ? 'a' : short(term)));
    const places = sources.map(({ graph, cell }) => {
      if (cell !== undefined) return `cell ${name(cell)}`;
      return graph === 'default' ? 'the default graph' : name(graph);
    });
    const reason = rule
      ? `by ${rule}${derived.has(place) ? ', as above' : ''}`
      : `in ${places.join(', ')}`;
    lines.push(`${'  '.repeat(Math.min(depth, DEEPEST))}${words.join(' ')}  (${reason})`);
    if (!derived.has(place))
      for (const one of premises.toReversed()) pending.push([one, depth + 1]);
    derived.add(place);
  }
  return lines;
}
