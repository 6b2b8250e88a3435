import { useLayoutEffect, useState } from 'preact/hooks';
import { saveFile } from '../../widgets/download.js';
import { Failure } from '../../widgets/states.js';
import { Definition } from '../definition.js';

interface DefinitionTextProps {
  definition: Definition;
  onChange: (definition: Definition) => void;
  /** Goes back to the suggestion. */
  onReset?: () => void;
}

export function DefinitionText({ definition, onChange, onReset }: DefinitionTextProps) {
  const [text, setText] = useState(definition.text);
  useLayoutEffect(() => setText(definition.text), [definition]);
  const [isWanted, setWanted] = useState(false);
  const isOpen = isWanted || definition.facts === undefined;
  return (
    <div class="panel" role="group" aria-label="Definition">
      <div class="toolbar bare">
        <h2>Definition</h2>
        <button
          type="button"
          class="link"
          aria-expanded={isOpen}
          onClick={() => setWanted(!isOpen)}
        >
          Edit as YAML
        </button>
        <DownloadDefinition definition={definition} />
        {onReset && (
          <button
            type="button"
            class="link"
            onClick={() => confirm('Drop your adjustments, and take the suggestion?') && onReset()}
          >
            Take the suggestion
          </button>
        )}
      </div>
      {isOpen && (
        <div class="body">
          <textarea
            aria-label="Definition as YAML"
            rows={Math.min(24, text.split('\n').length + 2)}
            spellcheck={false}
            value={text}
            onInput={({ currentTarget }) => setText(currentTarget.value)}
            onBlur={() => text !== definition.text && onChange(new Definition(text))}
          />
          <Failure
            error={definition.problem === undefined ? undefined : new Error(definition.problem)}
          />
        </div>
      )}
    </div>
  );
}

export function DownloadDefinition({ definition }: { definition: Definition }) {
  const save = () =>
    saveFile('cube.yaml', new Blob([definition.text], { type: 'application/yaml' }));
  return (
    <button type="button" class="link" onClick={save}>
      Download the definition
    </button>
  );
}
