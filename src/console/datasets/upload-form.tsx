import { useState } from 'preact/hooks';
import { datasetPath, request, requestJson } from '../api/request.js';
import type { Change, Dataset, Warning } from '../api/shapes.js';
import { goTo } from '../place.js';
import { counted } from '../widgets/amounts.js';
import { Select, type Option } from '../widgets/select.js';
import { Failure } from '../widgets/states.js';
import { useAction } from '../widgets/use-action.js';
import { Warnings } from '../widgets/warnings.js';

interface UploadProps {
  datasets: Dataset[];
  refresh: () => Promise<void>;
}

export function UploadForm({ datasets, refresh }: UploadProps) {
  const [chosen, choose] = useState('');
  const [buildsCube, setBuildsCube] = useState(false);
  const [isOver, setOver] = useState(false);
  const {
    start,
    cancel,
    running,
    value: report,
    error,
  } = useAction<{ text: string; warnings: Warning[] }>();
  const taken = datasets.map(({ name }) => name);
  const target = taken.includes(chosen) ? chosen : '';

  const load = (files: File[]) => {
    if (files.length === 0 || running) return;
    const dataset =
      target || freeName((files.find((file) => !isDefinition(file)) ?? files[0]).name, taken);
    start(async (signal) => {
      const { added, warnings } = await upload(formOf(files, buildsCube), dataset, !target, signal);
      await refresh();
      goTo({ view: 'datasets', dataset });
      return { text: `Added ${counted(added, 'quad')} to “${dataset}”.`, warnings };
    });
  };

  return (
    <div class="panel">
      <div class="toolbar">
        <h2 class="grow">Load files</h2>
        <label class="inline" title="Guesses its dimensions and measures from the data">
          <input type="checkbox" checked={buildsCube} onChange={() => setBuildsCube(!buildsCube)} />
          Build a cube
        </label>
        <Select
          label="Into"
          value={target}
          options={[
            ['', 'a new dataset, named after the file'],
            ...taken.map((name): Option => [name, name]),
          ]}
          onChange={choose}
        />
      </div>
      <div class="body">
        <label
          class={`drop ${isOver ? 'over' : ''}`}
          onDragOver={(event) => (event.preventDefault(), setOver(true))}
          onDragLeave={() => setOver(false)}
          onDrop={(event) => {
            event.preventDefault();
            setOver(false);
            load([...event.dataTransfer!.files]);
          }}
        >
          <input
            type="file"
            multiple
            onChange={({ currentTarget }) => {
              load([...currentTarget.files!]);
              currentTarget.value = '';
            }}
          />
          <strong>Drop files here, or choose some</strong>
          <span class="muted">
            CSV, TSV, Parquet, GeoJSON, RDF or GraphML, also compressed. A YAML file among them
            defines the cube
          </span>
        </label>
        <p class="row" role="status">
          {running && (
            <>
              <span class="spinner" /> Loading… <button onClick={cancel}>Cancel</button>
            </>
          )}
          {report?.text}
        </p>
        <Warnings warnings={report?.warnings} />
        <Failure error={error} />
      </div>
    </div>
  );
}

const isDefinition = ({ name }: File) => /\.ya?ml$/i.test(name);

/** The cube goes first, so that the server need not hold the files back for it. */
function formOf(files: File[], buildsCube: boolean): FormData {
  const form = new FormData();
  for (const file of files.filter(isDefinition)) form.append('cube', file);
  if (buildsCube && !form.has('cube')) form.append('cube', 'auto');
  for (const file of files) if (!isDefinition(file)) form.append('file', file);
  return form;
}

/** A dataset that was made for files that then fail to load is not left behind. */
async function upload(body: FormData, dataset: string, isNew: boolean, signal: AbortSignal) {
  if (isNew) await request(datasetPath(dataset), { method: 'PUT' });
  try {
    return await requestJson<Change & { warnings: Warning[] }>(datasetPath(dataset, '/data'), {
      method: 'POST',
      body,
      signal,
    });
  } catch (error) {
    if (isNew) await request(datasetPath(dataset), { method: 'DELETE' }).catch(() => {});
    throw error;
  }
}

function freeName(fileName: string, taken: string[]): string {
  const words = fileName
    .split('.')[0]
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const stem = words?.join('-').slice(0, 56) ?? 'data';
  let name = stem;
  for (let n = 2; taken.includes(name); n++) name = `${stem}-${n}`;
  return name;
}
