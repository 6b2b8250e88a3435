/** Validation as Fuseki offers it: the body has the shapes, and the report comes with 200 whatever it says. */
import type { Exchange } from '../exchange.js';
import { datasetUrl } from '../request/addresses.js';
import { namedFormat, queryFormats } from '../request/negotiate.js';
import { uploadedDocuments } from '../request/upload.js';
import { sendOutput } from '../response/send-output.js';
import { setWarnings } from '../response/warnings.js';
import { RDF_FORMATS } from '../../formats/formats.js';

export async function postShacl(exchange: Exchange): Promise<void> {
  const { dataset, parameters, service, signal } = exchange;
  parameters.allowOnly(['graph', 'cell', 'reasoning', 'format', 'base', 'strict', 'timeout']);
  const options = {
    graph: parameters.one('graph') || undefined,
    cell: parameters.one('cell') || undefined,
    reasoning: parameters.reasoning(),
    base: parameters.one('base') ?? service.settings.base ?? datasetUrl(exchange, '/shacl'),
    strict: parameters.boolean('strict'),
    timeout: parameters.timeout(service.settings.timeout),
    rdfFormat: namedFormat(exchange, RDF_FORMATS) ?? queryFormats(exchange).rdfFormat,
    signal,
  };
  const text = options.cell ?? options.graph ?? 'default';
  await service.queries.run(
    exchange,
    { kind: 'validation', dataset: dataset.name, text },
    async () => {
      const output = await dataset.serializeValidation(
        uploadedDocuments(exchange, 'maxBodySize', {}),
        options,
      );
      setWarnings(exchange, output.warnings);
      await sendOutput(exchange, output);
    },
  );
}
