import { parseDocument } from 'yaml';
import { readText } from '../../formats/read/text/read-text.js';
import { unknownName } from '../../olap/refusal.js';
import { messageOf, syntaxError } from '../../runtime/errors.js';
import { UsageError } from '../failure.js';
import { flagOf, SETTINGS, type SettingName } from './settings.js';

const NAMES = Object.keys(SETTINGS) as SettingName[];

/** YAML, and so JSON too. A key is spelt as the setting's name or as its flag. */
export async function readConfigurationFile(
  path: string,
): Promise<Partial<Record<SettingName, unknown>>> {
  const content = parseYaml(await readText(path), path) ?? {};
  if (typeof content !== 'object' || Array.isArray(content)) {
    throw new UsageError(`${path} must hold settings by name, such as "port: 7171".`);
  }
  const values: Partial<Record<SettingName, unknown>> = {};
  for (const [key, value] of Object.entries(content)) {
    const name = NAMES.find((name) => name === key || flagOf(name) === `--${key}`);
    if (!name) throw new UsageError(`${path}: ${unknownName('setting', key, NAMES)}`);
    if (name in values) throw new UsageError(`${path} sets ${name} twice.`);
    values[name] = value;
  }
  return values;
}

function parseYaml(text: string, path: string): unknown {
  // Every scalar stays text, as in a flag, so that a token such as 0123 or 1e5 is kept as typed.
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), { schema: 'failsafe' });
  const [error] = document.errors;
  if (error) {
    const [{ line, col: column }] = error.linePos!;
    // The rest of the message quotes the file, which may hold a token.
    const problem = error.message.replace(/ at line \d+.*/s, '.');
    throw new UsageError(syntaxError(problem, path, { line, column }).message);
  }
  try {
    return document.toJS();
  } catch (error) {
    throw new UsageError(syntaxError(messageOf(error), path).message);
  }
}
