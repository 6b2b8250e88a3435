import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { singleClicks } from '../fields/single-clicks.js';
import type { Server } from '../shell/server.js';
import { compact } from '../widgets/amounts.js';
import { Failure } from '../widgets/states.js';
import { Builder } from './builder.js';
import { DropZone } from './drop-zone.js';
import { LoadedPanel } from './loaded-panel.js';
import type { Loaded } from './requests.js';

const LONGEST_DEFINITION = 1 << 18;

interface Chosen {
  files: File[];
  /** A file that holds a definition. */
  given?: { file: File; text: string };
  /** Differs for each choice of files, which starts the work on them anew. */
  turn: number;
}

interface FilesPanelProps {
  server: Server;
  /** A dataset to build a cube of, in place of files. */
  source?: string;
  onClose?: () => void;
}

export function FilesPanel({ server, source, onClose }: FilesPanelProps) {
  const [{ files, given, turn }, setChosen] = useState<Chosen>({ files: [], turn: 0 });
  const [loaded, setLoaded] = useState<Loaded & { files: File[] }>();
  const [error, setError] = useState<unknown>();
  const [stake, setStake] = useState<'adjusted' | 'loading'>();
  const [name, setName] = useState<string>();
  const panel = useRef<HTMLDivElement | null>(null);
  useLayoutEffect(() => {
    if (source !== undefined) panel.current!.focus();
    if (source !== undefined || loaded) panel.current!.scrollIntoView();
  }, [loaded]);
  const takesTables = server.offers('suggest-cube');
  const all = given ? [...files, given.file] : files;

  const choose = (files: File[], given?: Chosen['given']) => {
    if (stake === 'adjusted' && !confirm('Start anew, without your adjustments to the cube?'))
      return false;
    setChosen({ files, given, turn: turn + 1 });
    setStake(undefined);
    setLoaded(undefined);
    setError(undefined);
    if (files.length === 0) setName(undefined);
    return true;
  };
  const add = async (added: File[]) => {
    const texts = await Promise.all(added.map(definitionIn));
    const definitions = added.flatMap((file, i) =>
      texts[i] === undefined ? [] : [{ file, text: texts[i] }],
    );
    if (definitions.length > 1) throw new Error('Give one definition. These files hold several.');
    const data = added.filter((_, i) => texts[i] === undefined);
    // A file that is chosen again has been mended meanwhile.
    const isAgain = (file: File) => data.some((other) => other.name === file.name);
    if (added.length > 0)
      choose([...files.filter((file) => !isAgain(file)), ...data], definitions[0] ?? given);
  };
  const remove = (file: File) => {
    choose(
      files.filter((other) => other !== file),
      given?.file === file ? undefined : given,
    );
    panel.current!.querySelector('input')!.focus();
  };
  const finish = (result: Loaded) => {
    setChosen({ files: [], turn: turn + 1 });
    setStake(undefined);
    setName(undefined);
    setLoaded({ ...result, files });
  };
  const again = () => {
    const { text } = loaded!.definition!;
    choose(loaded!.files, { file: new File([text], 'cube.yaml'), text });
    panel.current!.focus();
  };

  const isBuilding = source === undefined ? files.length > 0 : !loaded;
  return (
    <div class="stack files-panel" tabIndex={-1} ref={panel} onClickCapture={singleClicks}>
      {loaded && (
        <LoadedPanel loaded={loaded} server={server} onAgain={loaded.definition && again} />
      )}
      <div class="panel">
        <div class="toolbar">
          <h2 class="grow">
            {source !== undefined
              ? `A cube of “${source}”`
              : takesTables
                ? 'From files to a cube'
                : 'Load files'}
          </h2>
          {stake !== 'loading' && (all.length > 0 || source !== undefined) && (
            <button class="link" onClick={() => choose([]) && onClose?.()}>
              {source === undefined ? 'Start over' : 'Close'}
            </button>
          )}
        </div>
        {source === undefined && (
          <div class="body">
            {all.length > 0 && (
              <ul class="files" aria-label="Files">
                {all.map((file) => (
                  <li>
                    {file.name} <small>{sizeOf(file)}</small>
                    {stake !== 'loading' && (
                      <button
                        class="icon"
                        aria-label={`Remove ${file.name}`}
                        onClick={() => remove(file)}
                      >
                        ×
                      </button>
                    )}
                  </li>
                ))}
              </ul>
            )}
            {given && files.length === 0 && <p role="status">Now add the files that it is for.</p>}
            {stake !== 'loading' && (
              <DropZone
                takesTables={takesTables}
                hasFiles={all.length > 0}
                onFiles={(added) => void add(added).catch(setError)}
              />
            )}
            <Failure error={error} />
          </div>
        )}
      </div>
      {isBuilding && (
        <Builder
          key={turn}
          server={server}
          source={{ files, dataset: source }}
          given={given?.text}
          typedName={name}
          onName={setName}
          onStake={setStake}
          onLoaded={finish}
        />
      )}
    </div>
  );
}

const sizeOf = ({ size }: File) =>
  size < 1e9
    ? `${compact(size)
        .replace(/([\d.]+)(\D?)/, '$1 $2')
        .replace('K', 'k')}B`
    : `${(size / 1e9).toFixed(1)} GB`;

/** As the server tells one: any YAML, and JSON that has `facts` and is no JSON-LD. */
async function definitionIn(file: File): Promise<string | undefined> {
  if (/\.ya?ml$/i.test(file.name)) return file.text();
  if (!/\.json$/i.test(file.name) || file.size > LONGEST_DEFINITION) return undefined;
  const text = await file.text();
  return /"facts"\s*:/.test(text) && !text.includes('"@context"') ? text : undefined;
}
