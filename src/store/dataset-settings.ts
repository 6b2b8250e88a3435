/** What a dataset is told besides its data. It is stored with the dataset, and changes with it. */
import { QuadcubeError } from '../runtime/errors.js';

/** Raised when a setting changes its meaning. A new setting needs no new version: those who do not know it refuse it. */
export const SETTINGS_VERSION = 1;

/** The most bytes of the settings as JSON. Each checkpoint holds them whole, and each worker a copy. */
export const MOST_SETTINGS_BYTES = 1 << 20;

/** The job whose result the dataset is, and the name of the dataset that the job reads. */
export interface LiveSettings {
  source: string;
  job: object;
  /** Whether a warning fails the job. */
  strict?: boolean;
  /** Set for good when the source is dropped: a new dataset of its name may be someone else's. */
  sourceDropped?: boolean;
}

export interface DatasetSettings {
  /** The name of a built-in set of rules, and the user's own as SPARQL CONSTRUCT queries. */
  reasoning?: { regime?: string; rules?: string[] };
  live?: LiveSettings;
  /** Set by the first update to a defined cube, after which facts may lie in the wrong cells. */
  cube?: { updated?: boolean };
}

export interface StoredSettings extends DatasetSettings {
  version: number;
}

interface Field {
  expected: string;
  accepts: (value: unknown) => boolean;
}

const isText = (value: unknown) => typeof value === 'string';
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const FLAG: Field = {
  expected: 'true or false',
  accepts: (value) => value === undefined || typeof value === 'boolean',
};

const SETTINGS: Record<keyof DatasetSettings, Record<string, Field>> = {
  reasoning: {
    regime: { expected: 'a string', accepts: (value) => value === undefined || isText(value) },
    rules: {
      expected: 'a list of strings',
      accepts: (value) => value === undefined || (Array.isArray(value) && value.every(isText)),
    },
  },
  live: {
    source: { expected: 'a string', accepts: isText },
    job: { expected: 'an object', accepts: isObject },
    strict: FLAG,
    sourceDropped: FLAG,
  },
  cube: { updated: FLAG },
};

/** A checked copy, as it will be after a restart. */
export function toStored(settings: DatasetSettings): StoredSettings {
  const problem = problemOf(settings);
  if (problem) throw new QuadcubeError('invalid', `The settings were refused: ${problem}.`);
  const json = JSON.stringify({ version: SETTINGS_VERSION, ...settings });
  if (Buffer.byteLength(json) > MOST_SETTINGS_BYTES)
    throw new QuadcubeError('too-large', "A dataset's settings may take at most 1 MB as JSON.");
  return JSON.parse(json) as StoredSettings;
}

/** A copy that the caller may change. */
export function fromStored(stored: StoredSettings | undefined): DatasetSettings {
  const settings: Partial<StoredSettings> = structuredClone(stored ?? {});
  delete settings.version;
  return settings;
}

/**
 * Refuses settings that this version does not know: a dataset opened without one of its settings
 * would give other answers.
 */
export function checkStored(name: string, stored: StoredSettings | undefined): void {
  if (!stored) return;
  const problem =
    stored.version === SETTINGS_VERSION
      ? problemOf(fromStored(stored))
      : `they have version ${stored.version}`;
  if (!problem) return;
  throw new QuadcubeError(
    'unsupported',
    `The settings of the dataset "${name}" cannot be read: ${problem}. Use a newer Quadcube.`,
  );
}

function problemOf(settings: unknown): string | undefined {
  if (!isObject(settings)) return 'they must be an object';
  for (const [name, setting] of Object.entries(settings)) {
    if (!Object.hasOwn(SETTINGS, name)) return `there is no setting "${name}"`;
    if (setting === undefined) continue;
    if (!isObject(setting)) return `"${name}" must be an object`;
    const fields = SETTINGS[name as keyof DatasetSettings];
    const unknown = Object.keys(setting).find((key) => !Object.hasOwn(fields, key));
    if (unknown !== undefined) return `there is no setting "${name}.${unknown}"`;
    for (const [key, { accepts, expected }] of Object.entries(fields))
      if (!accepts(setting[key])) return `"${name}.${key}" must be ${expected}`;
  }
  return undefined;
}
