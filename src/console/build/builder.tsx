/** The way from chosen files to a dataset: their preview, the definition, and the load. */
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Refusal } from '../api/request.js';
import { DatasetName, freeName, mayCreate } from '../fields/dataset-name.js';
import { useLeavingGuard, useWrite } from '../fields/use-write.js';
import { goTo } from '../place.js';
import type { Server } from '../shell/server.js';
import { Select, type Option } from '../widgets/select.js';
import { Failure } from '../widgets/states.js';
import type { Definition } from './definition.js';
import { DraftEditor } from './draft-editor.js';
import { entryBlamedBy } from './editor/entry.js';
import { LoadProgress } from './load-progress.js';
import { fetchPreview, load, type Loaded, type Progress, type Source } from './requests.js';
import { useDraft } from './use-draft.js';

interface BuilderProps {
  server: Server;
  source: Source;
  /** The text of a definition that came with the files. */
  given?: string;
  typedName?: string;
  onName: (name: string) => void;
  /** Told what other files would put an end to. */
  onStake: (stake: 'adjusted' | 'loading' | undefined) => void;
  onLoaded: (loaded: Loaded) => void;
}

export function Builder({
  server,
  source,
  given,
  typedName,
  onName,
  onStake,
  onLoaded,
}: BuilderProps) {
  const form = useRef<HTMLFormElement | null>(null);
  const targets = server.datasets
    .filter(({ name, live }) => source.dataset === undefined && server.mayWriteTo(name) && !live)
    .map(({ name }): Option => [name, name]);
  if (mayCreate(server) || targets.length === 0) targets.unshift(['', 'a new dataset']);
  const [target, setTarget] = useState(targets[0][0]);
  const largest = source.files.toSorted((a, b) => b.size - a.size).at(0);
  const free = freeName(largest?.name.split('.')[0] ?? `${source.dataset} cube`, server);
  const name = target || (typedName ?? free);
  // Files that are added to a dataset are read as its tables were, and its cube stays.
  const builds = server.offers('suggest-cube') && (target === '' || given !== undefined);
  const draft = useDraft(
    given,
    builds
      ? (definition, signal) => fetchPreview(source, definition, { server, name: free }, signal)
      : undefined,
  );
  const write = useWrite<void, Progress>();
  const isAdjusted = draft.isOwn && draft.definition.text !== given;
  useLeavingGuard(isAdjusted);
  useLayoutEffect(
    () => onStake(write.running ? 'loading' : isAdjusted ? 'adjusted' : undefined),
    [write.running, isAdjusted],
  );

  const sent = useRef<Definition | undefined>(undefined);
  const start = (definition?: Definition) => {
    const isValid = definition ? form.current!.reportValidity() : nameInput()?.reportValidity();
    if (isValid === false) return;
    if (draft.isReading) draft.stopReading();
    sent.current = definition;
    write.start(async (stop, report) => {
      const loading = load({ source, definition, name, isNew: target === '' }, stop, report);
      // Without any dataset this form is all that the page shows, and the first one would end it.
      const loaded = await loading.finally(() => server.datasets.length > 0 && server.refresh());
      const isWatched = form.current?.checkVisibility();
      onLoaded({ ...loaded, wasLate: stop.aborted });
      // Warnings are to be read first, and who has gone on to another page stays there.
      if (definition && isWatched && loaded.warnings.length === 0 && !stop.aborted)
        void server.refresh().then(() => goTo({ view: 'table', dataset: name }));
    });
  };
  const nameInput = () => form.current!.querySelector<HTMLInputElement>('.launch input');
  const error = !sent.current || sent.current === draft.definition ? write.error : undefined;
  const blame = entryBlamedBy(error, draft.definition);
  const ambiguity = [draft.error, builds && error]
    .map((each) => each instanceof Refusal && each.problem.ambiguity)
    .find((each) => each && each.table !== undefined);
  const hasCube = builds && draft.definition.facts !== undefined;

  return (
    <form
      class="stack builder"
      aria-label="New data"
      ref={form}
      onSubmit={(event) => event.preventDefault()}
    >
      {builds && (
        <fieldset class="stack" disabled={write.running}>
          <DraftEditor
            draft={draft}
            readsFiles={source.dataset === undefined}
            ambiguity={ambiguity || undefined}
            blame={blame}
          />
        </fieldset>
      )}
      <div class="panel launch">
        {write.running ? (
          <LoadProgress
            progress={write.progress}
            isStopped={write.isStopped}
            onCancel={write.stop}
          />
        ) : (
          <div class="toolbar">
            {targets.some(([own]) => own !== '') && (
              <Select label="Into" value={target} options={targets} onChange={setTarget} />
            )}
            {target === '' && <DatasetName server={server} value={name} onChange={onName} />}
            <span class="grow" />
            {source.dataset === undefined &&
              !(builds && (draft.hasReadings || given !== undefined)) && (
                <button type="button" class={builds ? '' : 'primary'} onClick={() => start()}>
                  {builds ? 'Load without building' : target ? `Add to “${target}”` : 'Load'}
                </button>
              )}
            {hasCube && (
              <button
                type="button"
                class="primary"
                disabled={draft.isReading && !draft.isOwn}
                onClick={() => start(draft.definition)}
              >
                Build the cube
              </button>
            )}
            {write.cancelled && (
              <p class="note" role="status">
                {write.cancelled.message}
              </p>
            )}
            {!blame && !ambiguity && <Failure error={error} />}
          </div>
        )}
      </div>
    </form>
  );
}
