import type { ComponentChildren } from 'preact';
import { DatasetName, mayCreate } from '../fields/dataset-name.js';
import type { Server } from '../shell/server.js';
import { Select, type Option } from '../widgets/select.js';

/** Where files may go. The empty name stands for a new dataset. */
export function targetsOn(server: Server): Option[] {
  const existing = server.datasets
    .filter(({ name, live }) => server.mayWriteTo(name) && !live)
    .map(({ name }): Option => [name, name]);
  return mayCreate(server) || existing.length === 0
    ? [['', 'a new dataset'], ...existing]
    : existing;
}

interface LaunchBarProps {
  server: Server;
  targets: Option[];
  target: string;
  name: string;
  onTarget: (target: string) => void;
  onName: (name: string) => void;
  /** The buttons that start a load, and what became of the last. */
  children: ComponentChildren;
}

export function LaunchBar({
  server,
  targets,
  target,
  name,
  onTarget,
  onName,
  children,
}: LaunchBarProps) {
  return (
    <div class="toolbar">
      {targets.some(([own]) => own !== '') && (
        <Select label="Into" value={target} options={targets} onChange={onTarget} />
      )}
      {target === '' && <DatasetName server={server} value={name} onChange={onName} />}
      <span class="grow" />
      {children}
    </div>
  );
}
