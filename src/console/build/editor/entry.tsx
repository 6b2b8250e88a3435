/** What a dimension and a measure have in common in the editor. */
import type { ComponentChildren } from 'preact';
import { Refusal } from '../../api/request.js';
import { Fault } from '../../fields/fault.js';
import type { Definition, Section } from '../definition.js';
import { NameInput } from './inputs.js';
import type { Path } from './paths.js';

export interface EntryBlame {
  section: Section;
  name: string;
  message: string;
}

export interface Editing {
  definition: Definition;
  paths: Path[];
  blame?: EntryBlame;
  onChange: (definition: Definition) => void;
}

const REFUSAL = /(?:, key "|Parameter "definition\.)(dimensions|measures)\.(.*?)": (.*)/s;

/** The entry that a refusal of the definition names. */
export function entryBlamedBy(error: unknown, definition: Definition): EntryBlame | undefined {
  const match = error instanceof Refusal && REFUSAL.exec(error.message);
  if (!match) return undefined;
  const [section, key, message] = [match[1] as Section, match[2], match[3]];
  const [name] = definition
    .entries(section)
    .map(([name]) => name)
    .filter((name) => `${key}.`.startsWith(`${name}.`))
    .sort((a, b) => b.length - a.length);
  return name === undefined ? undefined : { section, name, message };
}

interface EntryProps extends Editing {
  section: 'dimensions' | 'measures';
  name: string;
  children: ComponentChildren;
}

export function Entry({ section, name, definition, blame, onChange, children }: EntryProps) {
  const what = section.slice(0, -1);
  const reason = definition.reason(section, name);
  const remove = ({ currentTarget }: { currentTarget: HTMLElement }) => {
    const item = currentTarget.closest('li')!;
    // The next entry takes the place of this one, and the focus with it. The last has none.
    if (!item.nextElementSibling)
      item.closest('.panel')!.querySelector<HTMLElement>('.adder button')!.focus();
    onChange(definition.with(section, name, undefined));
  };
  return (
    <li>
      <div class="entry" role="group" aria-label={`${what} ${name}`}>
        <NameInput
          label={`Name of the ${what}`}
          value={name}
          taken={definition.entries(section).map(([name]) => name)}
          onChange={(to) => onChange(definition.renamed(section, name, to))}
        />
        <div class="parts">
          {children}
          {blame?.section === section && blame.name === name && <Fault message={blame.message} />}
        </div>
        <button
          type="button"
          class="icon"
          aria-label={`Remove the ${what} ${name}`}
          onClick={remove}
        >
          ×
        </button>
        {reason && <small>{reason}</small>}
      </div>
    </li>
  );
}
