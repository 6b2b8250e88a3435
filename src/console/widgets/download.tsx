import { Failure } from './states.js';
import { useAction } from './use-action.js';

/** Titles by extension, which the server takes as `format`. */
export type Formats = Record<string, string>;

export const RESULT_FORMATS = { csv: 'CSV', tsv: 'TSV', json: 'JSON', xml: 'XML' };
export const GRAPH_FORMATS = { ttl: 'Turtle', nt: 'N-Triples', jsonld: 'JSON-LD', rdf: 'RDF/XML' };
export const DATASET_FORMATS = { trig: 'TriG', nq: 'N-Quads', jsonld: 'JSON-LD' };

export function saveFile(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

interface DownloadProps {
  name: string;
  formats: Formats;
  fetchAs: (format: string, signal: AbortSignal) => Promise<Response>;
}

/** Fetched rather than linked to, since a link can carry neither a token nor a long query. */
export function Download({ name, formats, fetchAs }: DownloadProps) {
  const { start, cancel, running, error } = useAction();
  const save = (format: string) =>
    start(async (signal) => {
      saveFile(`${name}.${format}`, await (await fetchAs(format, signal)).blob());
    });
  return (
    <span class="downloads" role="group" aria-label={`Download ${name}`}>
      <span class="muted">{running ? 'Downloading…' : 'Download'}</span>
      {Object.entries(formats).map(([format, title]) => (
        <button type="button" class="link" onClick={() => save(format)}>
          {title}
        </button>
      ))}
      {running && (
        <button type="button" class="link" onClick={cancel}>
          Cancel
        </button>
      )}
      <Failure error={error} />
    </span>
  );
}
