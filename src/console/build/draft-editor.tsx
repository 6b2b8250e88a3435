import type { Ambiguity } from '../api/shapes.js';
import { Failure } from '../widgets/states.js';
import { Warnings } from '../widgets/warnings.js';
import { DefinitionText } from './editor/definition-text.js';
import { Dimensions } from './editor/dimensions.js';
import type { EntryBlame } from './editor/entry.js';
import { Measures } from './editor/measures.js';
import { pathsIn } from './editor/paths.js';
import { Tables } from './editor/tables.js';
import { Question } from './question.js';
import type { Draft } from './use-draft.js';

interface DraftEditorProps {
  draft: Draft;
  /** False for tables that a dataset holds, which were read for good. */
  readsFiles: boolean;
  ambiguity?: Ambiguity;
  blame?: EntryBlame;
}

export function DraftEditor({ draft, readsFiles, ambiguity, blame }: DraftEditorProps) {
  const { definition, preview, adjust } = draft;
  const paths = pathsIn(definition, preview?.tables ?? []);
  const editing = { definition, paths, blame, onChange: adjust };
  return (
    <>
      {ambiguity && (
        <Question ambiguity={ambiguity} onAnswer={(value) => draft.answer(ambiguity, value)} />
      )}
      {!preview && draft.isReading && (
        <div class="panel state" role="status">
          <span class="spinner" />
          Reading all rows, to find their types and suggest a cube…
        </div>
      )}
      {!preview && draft.wasStopped && (
        <p>
          <button type="button" onClick={draft.readAgain}>
            Suggest a cube
          </button>
        </p>
      )}
      {!ambiguity && <Failure error={draft.error} />}
      {preview && !definition.problem && (
        <Tables draft={draft} tables={preview.tables} readsFiles={readsFiles} />
      )}
      <Warnings warnings={preview?.warnings} />
      {definition.facts !== undefined && (
        <div class="halves">
          <Dimensions {...editing} />
          <Measures {...editing} />
        </div>
      )}
      {(definition.facts !== undefined || draft.isOwn) && (
        <DefinitionText
          definition={definition}
          onChange={adjust}
          onReset={preview && draft.isOwn ? draft.takeSuggestion : undefined}
        />
      )}
    </>
  );
}
