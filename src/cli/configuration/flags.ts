import { Option, type Command } from 'commander';
import { valueOf } from './configure.js';
import type { Kind } from './kinds.js';
import { flagOf, GROUPS, type Group, type Setting } from './settings.js';

/** Gives a command the flags of some groups of settings, and `--config`. */
export function addSettings(command: Command, groups: readonly Group[]): void {
  if (groups.length === 0) return;
  command.option('--config <FILE>', 'read settings from a YAML or JSON file');
  for (const group of groups) {
    const { title, settings } = GROUPS[group];
    for (const [name, setting] of Object.entries<Setting<unknown>>(settings)) {
      for (const option of optionsOf(flagOf(name), setting)) {
        command.addOption(option.helpGroup(`${title}:`));
      }
    }
  }
}

function optionsOf(flag: string, { kind, help, byDefault }: Setting<unknown>): Option[] {
  if (kind.isMapping) return [];
  const shown = (typeof byDefault === 'number' && kind.show?.(byDefault)) || byDefault;
  const description = shown === undefined ? help : `${help} (default: ${shown})`;
  if (!kind.placeholder) {
    return [new Option(flag, description), new Option(flag.replace('--', '--no-')).hideHelp()];
  }
  const option = new Option(`${flag} <${kind.placeholder}>`, description);
  if (kind.isList) option.argParser((value, earlier: string[] = []) => [...earlier, value]);
  return [option];
}

/** A flag of one command that may be given several times. */
export function repeatable(flags: string, help: string): Option {
  return new Option(flags, help).argParser((value, earlier: string[] = []) => [...earlier, value]);
}

/** A flag that belongs to one command and is no setting. */
export function flag(flags: string, kind: Kind<unknown>, help: string): Option {
  const option = new Option(`${flags} <${kind.placeholder}>`, help);
  return option.argParser((text) => valueOf(kind, text, option.long!));
}
