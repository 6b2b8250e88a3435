import { useState } from 'preact/hooks';

interface DropZoneProps {
  /** Whether the server reads tables and builds cubes. */
  takesTables: boolean;
  hasFiles: boolean;
  onFiles: (files: File[]) => void;
}

export function DropZone({ takesTables, hasFiles, onFiles }: DropZoneProps) {
  const [isOver, setOver] = useState(false);
  return (
    <label
      class={`drop ${isOver ? 'over' : ''} ${hasFiles ? 'slim' : ''}`}
      onDragOver={(event) => (event.preventDefault(), setOver(true))}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        onFiles([...event.dataTransfer!.files]);
      }}
    >
      <input
        type="file"
        multiple
        onChange={({ currentTarget }) => {
          onFiles([...currentTarget.files!]);
          currentTarget.value = '';
        }}
      />
      <strong>Drop files here, or choose {hasFiles ? 'more' : 'some'}</strong>
      {!hasFiles && (
        <span class="muted">
          {takesTables
            ? 'CSV, TSV, Parquet, GeoJSON, RDF or GraphML, also compressed. You see them before anything is stored. A YAML file among them defines the cube.'
            : 'RDF or GraphML, also compressed.'}
        </span>
      )}
    </label>
  );
}
