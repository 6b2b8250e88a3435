/** A flag beats a variable, which beats the configuration file. */
import { dirname } from 'node:path';
import { UsageError } from '../failure.js';
import type { Kind } from './kinds.js';
import { flagOf, SETTINGS, variableOf, type Configuration, type SettingName } from './settings.js';

/** `flags` are the options as commander gives them. What is set nowhere is left out. */
export async function configure(
  flags: Record<string, unknown>,
  environment: NodeJS.ProcessEnv = process.env,
): Promise<Configuration> {
  const path = (flags.config as string | undefined) ?? (environment.QUADCUBE_CONFIG || undefined);
  const file =
    path === undefined ? {} : await (await import('./read-file.js')).readConfigurationFile(path);

  const configuration: Record<string, unknown> = {};
  for (const name of Object.keys(SETTINGS) as SettingName[]) {
    const kind: Kind<unknown> = SETTINGS[name].kind;
    // A mistake in the file is reported even while something overrides it.
    let inFile = valueOf(kind, file[name], `${name} in ${path}`);
    if (kind.resolve && inFile !== undefined) inFile = kind.resolve(inFile, dirname(path!));
    const value =
      valueOf(kind, flags[name], flagOf(name)) ??
      valueOf(kind, environment[variableOf(name)] || undefined, variableOf(name)) ??
      inFile;
    if (value !== undefined) configuration[name] = value;
  }
  return configuration;
}

/** `place` is what an error calls the flag, variable or key. */
export function valueOf<Value>(
  kind: Kind<Value>,
  given: unknown,
  place: string,
): Value | undefined {
  if (given === undefined) return undefined;
  if (kind.isMapping) {
    const mapping = kind.parse(typeof given === 'string' ? given : JSON.stringify(given));
    if (mapping !== undefined) return mapping;
    throw new UsageError(`${place} must be ${kind.expected}.`);
  }
  const parts: unknown[] = kind.isList && Array.isArray(given) ? given : [given];
  const isPlain = parts.every((part) => typeof part !== 'object');
  const value = isPlain ? kind.parse(parts.join(',')) : undefined;
  if (value !== undefined) return value;
  // What was meant as a list or a mapping may hold a secret.
  const shown = isPlain ? `, not ${JSON.stringify(given)}` : '';
  throw new UsageError(`${place} must be ${kind.expected}${shown}.`);
}
