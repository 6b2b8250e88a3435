/** The name of a dataset that is about to be made. */
import type { Server } from '../shell/server.js';
import { CheckedInput } from './checked-input.js';

const NAME = /^[A-Za-z0-9][\w.-]{0,63}$/;

export const isTaken = (name: string, { datasets }: Server) =>
  datasets.some((dataset) => dataset.name === name);

/** Whether some name is both free and open to the client. */
export const mayCreate = (server: Server) =>
  server.writable.some((pattern) => pattern.includes('*') || !isTaken(pattern, server));

/** A name like `wish` that the client may give. */
export function freeName(wish: string, server: Server): string {
  const words = wish
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const stem = words?.join('-').slice(0, 48) ?? 'data';
  const fitting = server.writable.map((pattern) => pattern.replace('*', stem).replaceAll('*', ''));
  for (let n = 1; n <= server.datasets.length + 1; n++) {
    const name = [stem, ...fitting]
      .map((name) => (n > 1 ? `${name}-${n}` : name))
      .find((name) => server.mayWriteTo(name) && !isTaken(name, server));
    if (name) return name;
  }
  return stem;
}

function problemWith(name: string, server: Server): string | undefined {
  if (!NAME.test(name))
    return 'Use up to 64 letters, digits, “.”, “_” and “-”, with a letter or digit first.';
  if (isTaken(name, server)) return 'A dataset has this name already.';
  if (!server.mayWriteTo(name)) return `You may only write to ${server.writable.join(', ')}.`;
}

interface DatasetNameProps {
  server: Server;
  value: string;
  onChange: (name: string) => void;
}

export function DatasetName({ server, value, onChange }: DatasetNameProps) {
  return (
    <span class="labelled">
      <span aria-hidden="true">Name</span>
      <CheckedInput
        aria-label="Name of the dataset"
        value={value}
        problem={problemWith(value, server)}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
      />
    </span>
  );
}
