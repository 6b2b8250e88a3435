import type * as RDF from '@rdfjs/types';
import type { ValidationResult } from '../../engine/validation/validation.js';
import { formatOfName, RDF_FORMATS } from '../../formats/formats.js';
import { fromRdfjs } from '../../rdf/rdfjs.js';
import { SH } from '../../reasoning/shacl/shapes.js';
import { UsageError } from '../failure.js';
import type { Invocation, OutputFlags } from '../invocation.js';
import { refuseSecondStandardInput } from '../load-files.js';
import { hasSource, withSource } from '../open-data.js';
import { formatNameOf, unknownFormat } from '../output/choose-format.js';
import { destinationOf } from '../output/destination.js';
import { counted, printable, warn } from '../output/messages.js';
import { expanded } from '../output/names.js';
import { shortened } from '../output/table.js';

interface Flags extends OutputFlags {
  shapes?: string[];
  graph?: string;
  cell?: string;
}

export async function run(invocation: Invocation<Flags>): Promise<void> {
  const { operands: files, flags, configuration, signal } = invocation;
  const { shapes = [], strict } = flags;
  if (shapes.length === 0) throw new UsageError('Name the file of the shapes with --shapes.');
  if (!hasSource(files, invocation))
    throw new UsageError('Name the data to validate: --data, or files.');
  refuseSecondStandardInput([...shapes, ...files]);
  const destination = await destinationOf(flags.output, signal);
  const name = formatNameOf(flags.format, destination) ?? 'txt';
  const rdfFormat = formatOfName(RDF_FORMATS, name);
  if (name !== 'txt' && !rdfFormat)
    throw unknownFormat(flags.format, destination, `txt, ${Object.keys(RDF_FORMATS).join(', ')}`);

  await withSource(files, invocation, async (dataset) => {
    const { prefixes } = dataset.describe();
    const [graph, cell] = [flags.graph, flags.cell].map((one) => one && expanded(one, prefixes));
    const { reasoning, timeout } = configuration;
    const options = { graph, cell, reasoning, strict, timeout, signal };
    if (name !== 'txt') {
      const output = await dataset.serializeValidation(shapes, { ...options, rdfFormat });
      warn(output.warnings);
      if (!output.conforms) process.exitCode = 1;
      return destination.write(output);
    }
    const { conforms, results, warnings } = await dataset.validate(shapes, options);
    warn(warnings);
    if (!conforms) process.exitCode = 1;
    await destination.write([listOf(results, Object.entries(prefixes))]);
  });
}

function listOf(results: ValidationResult[], prefixes: [string, string][]): string {
  const term = (one: RDF.Term) => shortened(fromRdfjs(one), prefixes);
  const text = (words: string) => words.replace(/<[^<>\s]*>/g, (iri) => shortened(iri, prefixes));
  const local = ({ value }: RDF.NamedNode) => value.replace(SH, '');
  const lines = results.map(
    ({ severity, focusNode, path, value, messages, sourceConstraintComponent }) => {
      const place = [
        term(focusNode),
        path && text(path),
        value && !value.equals(focusNode) && term(value),
      ];
      const message = messages.find(({ language }) => /^(en|$)/.test(language)) ?? messages.at(0);
      const reason = message ? text(message.value) : local(sourceConstraintComponent);
      return `${local(severity)}: ${place.filter(Boolean).join(' ')}\n  ${reason}\n`;
    },
  );
  const verdict =
    results.length === 0 ? 'The data conforms.' : `(${counted(results.length, 'result')})`;
  return printable(`${lines.sort().join('')}${verdict}\n`);
}
