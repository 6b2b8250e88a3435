import { OpenDataset } from '../datasets/open-dataset.js';
import type { Server } from '../shell/server.js';
import { counted } from '../widgets/amounts.js';
import { Warnings } from '../widgets/warnings.js';
import { DownloadDefinition } from './editor/definition-text.js';
import type { Loaded } from './requests.js';

interface LoadedPanelProps {
  loaded: Loaded;
  server: Server;
  /** Goes back to the files and the definition. */
  onAgain?: () => void;
}

export function LoadedPanel({ loaded, server, onAgain }: LoadedPanelProps) {
  const { name, definition, added, warnings, wasLate } = loaded;
  return (
    <div class="panel loaded" role="group" aria-label="Loaded">
      <div class="body">
        <p role="status">
          {wasLate && 'It was too late to cancel. '}
          <strong>
            {definition
              ? `Built the cube “${name}”`
              : `Added ${counted(added!, 'quad')} to “${name}”`}
            {warnings.length > 0 && `, with ${counted(warnings.length, 'warning')}`}.
          </strong>
        </p>
        <Warnings warnings={warnings} />
        <div class="row wrap">
          <OpenDataset name={name} server={server} />
          {definition && <DownloadDefinition definition={definition} />}
          {onAgain && (
            <button class="link" onClick={onAgain}>
              Adjust and build again
            </button>
          )}
        </div>
      </div>
    </div>
  );
}
