import { useLayoutEffect, useRef, useState } from 'preact/hooks';

const DRAGS = ['dragover', 'dragleave', 'drop'] as const;

interface DropZoneProps {
  /** Whether the server reads tables and builds cubes. */
  takesTables: boolean;
  hasFiles: boolean;
  onFiles: (files: File[]) => void;
}

export function DropZone({ takesTables, hasFiles, onFiles }: DropZoneProps) {
  const [isOver, setOver] = useState(false);
  const zone = useRef<HTMLLabelElement | null>(null);
  // While it is in sight it takes files from the whole page, or the browser would open one that misses it.
  useLayoutEffect(() => {
    const handle = (event: DragEvent) => {
      const { type, dataTransfer } = event;
      if (!zone.current!.checkVisibility() || !dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(type === 'dragover');
      if (type === 'drop') onFiles([...dataTransfer.files]);
    };
    for (const type of DRAGS) addEventListener(type, handle);
    return () => DRAGS.forEach((type) => removeEventListener(type, handle));
  }, [onFiles]);
  return (
    <label class={`drop ${isOver ? 'over' : ''} ${hasFiles ? 'slim' : ''}`} ref={zone}>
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
