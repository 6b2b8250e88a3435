/** The way from chosen files to a dataset: their preview, the definition, and the load. */
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Refusal } from '../api/request.js';
import { cubeViewOn, openAnew } from '../datasets/open-dataset.js';
import { freeName } from '../fields/dataset-name.js';
import { useWrite } from '../fields/use-write.js';
import type { Server } from '../shell/server.js';
import type { Option } from '../widgets/select.js';
import { Failure } from '../widgets/states.js';
import type { Definition } from './definition.js';
import { DraftEditor } from './draft-editor.js';
import { entryBlamedBy } from './editor/entry.js';
import { LaunchBar, targetsOn } from './launch-bar.js';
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
  const targets: Option[] = source.dataset === undefined ? targetsOn(server) : [['', '']];
  const [target, setTarget] = useState(targets[0][0]);
  const largest = source.files.toSorted((a, b) => b.size - a.size).at(0);
  const free = freeName(largest?.name.split('.')[0] ?? `${source.dataset} cube`, server);
  // Files that are added to a dataset are read as its tables were, and its cube stays.
  const builds = server.offers('suggest-cube') && (target === '' || given !== undefined);
  const draft = useDraft(
    given,
    builds
      ? (definition, signal) => fetchPreview(source, definition, { server, name: free }, signal)
      : undefined,
  );
  const { facts } = draft.definition;
  const isOfTable = typeof facts === 'string' && source.dataset === undefined;
  const name = target || (typedName ?? (isOfTable ? freeName(facts, server) : free));
  const write = useWrite<void, Progress>();
  const isAdjusted = draft.isOwn && draft.definition.text !== given;
  useEffect(() => {
    if (!isAdjusted) return;
    const ask = (event: Event) => event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, [isAdjusted]);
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
      let loaded: Loaded;
      try {
        loaded = await load({ source, definition, name, isNew: target === '' }, stop, report);
      } finally {
        // Without any dataset this form is all that the page shows, and the first one would end it.
        if (server.datasets.length > 0) await server.refresh();
      }
      const isWatched = form.current?.checkVisibility();
      onLoaded({ ...loaded, wasLate: stop.aborted });
      // Warnings are to be read first, and who has gone on to another page stays there.
      if (definition && isWatched && loaded.warnings.length === 0 && !stop.aborted)
        openAnew(name, cubeViewOn(server), server);
    });
  };
  const nameInput = () => form.current!.querySelector<HTMLInputElement>('.launch input');
  const error = !sent.current || sent.current === draft.definition ? write.error : undefined;
  const blame = entryBlamedBy(error, draft.definition);
  const ambiguity = [draft.error, builds && error]
    .map((each) => each instanceof Refusal && each.problem.ambiguity)
    .find((each) => each && each.table !== undefined);
  const isExport = draft.preview?.holdsCube && source.dataset === undefined && !draft.isOwn;
  const hasCube = (builds || given !== undefined) && facts !== undefined && !isExport;
  // Only a definition can say how to read a table.
  const mayLoad =
    source.dataset === undefined && given === undefined && !(builds && draft.hasReadings);

  return (
    <form
      class="stack builder"
      aria-label="New data"
      ref={form}
      onSubmit={(event) => event.preventDefault()}
    >
      {builds && isExport && (
        <div class="panel state" role="status">
          <strong>These files hold a cube already</strong>
          <p>Load them as they are, with their cells and dimensions.</p>
          <button
            type="button"
            class="link"
            disabled={write.running}
            onClick={() => draft.adjust(draft.definition)}
          >
            Define another cube of their facts
          </button>
        </div>
      )}
      {builds && !isExport && (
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
          <LaunchBar {...{ server, targets, target, name, onName }} onTarget={setTarget}>
            {mayLoad && (
              <button
                type="button"
                class={builds && !isExport ? '' : 'primary'}
                onClick={() => start()}
              >
                {target
                  ? `Add to “${target}”`
                  : builds && !isExport
                    ? 'Load without building'
                    : 'Load'}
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
          </LaunchBar>
        )}
      </div>
    </form>
  );
}
