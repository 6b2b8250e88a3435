import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { matches } from '../../widgets/matches.js';

export interface Choice {
  id: string;
  title: string;
  group: string;
}

interface PickerProps {
  /** The search box's name. */
  label: string;
  choices: Choice[];
  onPick: (id: string) => void;
  children?: ComponentChildren;
}

/** Lets the up and down keys move between a menu's search box and its entries. */
export function moveInList(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = [
    ...event.currentTarget.querySelectorAll<HTMLElement>('[type=search], li :is(button, input)'),
  ];
  const at = stops.indexOf(event.target as HTMLElement);
  if (!step || at < 0) return;
  event.preventDefault();
  stops[at + step]?.focus();
}

/** A list to pick from. Enter in its search box takes the entry that is spelled so, or else the first. */
export function Picker({ label, choices, onPick, children }: PickerProps) {
  const [typed, setTyped] = useState('');
  const found = choices.filter(({ title }) => matches(title, typed));
  const best = found.find(({ title }) => title === typed) ?? found.at(0);
  return (
    <div class="picker" onKeyDown={moveInList}>
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || !best) return;
          // The focus goes back to the menu's button, which the same key would press.
          event.preventDefault();
          onPick(best.id);
        }}
      />
      {children}
      <ul>
        {found.map(({ id, title, group }, i) => (
          <li key={id}>
            {group !== found[i - 1]?.group && <small>{group}</small>}
            <button type="button" onClick={() => onPick(id)}>
              {title}
            </button>
          </li>
        ))}
      </ul>
      {!best && <p class="hint">Nothing fits.</p>}
    </div>
  );
}
