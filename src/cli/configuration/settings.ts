/** Every setting, once. Its flag, its variable, its key in a file and its help follow from here. */
import type { Credentials } from '../../engine/remote/credentials.js';
import type { DatabaseOptions } from '../../engine/settings.js';
import { DEFAULT_READ_LIMITS as READ } from '../../formats/read/limits.js';
import type { NamedToken } from '../../http/access/tokens.js';
import { APP_DEFAULTS, LOG_LEVELS, type AppOptions } from '../../http/options.js';
import { LAYOUT_CHOICES } from '../../spark/warehouse/layout.js';
import { MOST_SHARDS, PLACEMENTS } from '../../store/placement/placement.js';
import {
  choice,
  file,
  filesByUrl,
  folder,
  list,
  mapping,
  onOrOff,
  seconds,
  size,
  text,
  whole,
  type Kind,
} from './kinds.js';
import { REASONING } from '../../reasoning/rules/names.js';

export interface Setting<Value> {
  kind: Kind<Value>;
  help: string;
  /** For the help: a value, or words. The layer that has the option applies its default. */
  byDefault?: string | number;
}

export const DEFAULT_ADDRESS = { host: '127.0.0.1', port: 7171 };

function setting<Value>(kind: Kind<Value>, help: string, byDefault?: string | number) {
  return { kind, help, byDefault };
}

const storage = {
  data: setting(folder, 'the data folder', 'none, so data is in memory only'),
};

const cluster = {
  spark: setting(text('URL'), 'work on this Spark Connect server, such as sc://HOST:15002'),
  warehouse: setting(text('URI'), 'where the cluster keeps the datasets'),
};

const layoutChoice = <Word extends string>(words: readonly Word[], help: string) =>
  setting(
    choice('KIND', words),
    `${help}: ${words.join(', ')}`,
    `the dataset's own, at first ${words[0]}`,
  );

const layout = {
  schema: layoutChoice(LAYOUT_CHOICES.schema, 'the tables that loads write'),
  partition: layoutChoice(LAYOUT_CHOICES.partition, 'how rows are spread over files'),
  storage: layoutChoice(LAYOUT_CHOICES.storage, 'the format of those files'),
};

const data = {
  dataset: setting(text('NAME'), 'the dataset to load or read', '"default"'),
  base: setting(
    text('IRI'),
    "the base of relative IRIs and of a property graph's names",
    'the URL of the file or request',
  ),
  lenient: setting(onOrOff, 'skip bad lines of line formats, and repair common slips'),
  context: setting(filesByUrl, 'read a remote JSON-LD context from this file'),
  allowRemote: setting(list('HOST'), 'a host or host:port for SERVICE, LOAD and JSON-LD contexts'),
  rawCsv: setting(onOrOff, 'write and read property graph CSV with no guard against formulas'),
  maxTermLength: setting(size, 'of one term or line of a document', READ.maxTermLength),
  maxNesting: setting(whole(1, 100_000), 'levels of nesting in a document', READ.maxNesting),
  maxExpansion: setting(
    whole(1),
    'times its size that a document may unpack to',
    READ.maxExpansion,
  ),
};

const engine = {
  workers: setting(whole(1, 256), 'worker threads', 'one a core, up to 16'),
  shards: setting(whole(1, MOST_SHARDS), 'the parts of a dataset', '1, unless by component'),
  placement: setting(
    choice('KIND', PLACEMENTS),
    'loads fill shards by subject or by component',
    "the dataset's own, at first subject",
  ),
  memoryLimit: setting(size, 'for one query, update or job', "half of the process's limit"),
  processMemoryLimit: setting(size, 'for the whole process', "85% of the container's or machine's"),
  indexMemory: setting(size, 'for all derived indexes', "a quarter of the process's limit"),
};

const queries = {
  unionDefaultGraph: setting(onOrOff, 'query the union of all graphs as the default graph'),
  remoteCredentials: setting(
    mapping<Credentials>('a mapping from hosts to their credentials'),
    'what SERVICE and LOAD send to each host',
  ),
  timeout: setting(
    seconds,
    'the time for a query, update or job, or 0 for no limit',
    `${APP_DEFAULTS.timeout} for serve, otherwise 0`,
  ),
};

const reasoning = {
  reasoning: setting(
    choice('REGIME', REASONING),
    'also see what follows by rdfs or owl-rl',
    "the dataset's own, at first none",
  ),
};

const server = {
  host: setting(text('ADDRESS'), 'the address to listen on', DEFAULT_ADDRESS.host),
  port: setting(whole(0, 65_535), 'the port, or 0 for any free one', DEFAULT_ADDRESS.port),
  tlsCert: setting(file, 'speak HTTPS, with the certificates in this PEM file'),
  tlsKey: setting(file, 'the PEM file with the private key for that'),
  publicUrl: setting(text('URL'), 'where clients find the server', 'what their request says'),
  backupFolder: setting(folder, 'where POST /backup writes', 'none, so it is refused'),
  logLevel: setting(choice('LEVEL', LOG_LEVELS), LOG_LEVELS.join(', '), APP_DEFAULTS.logLevel),
  slowQuery: setting(seconds, 'a query that takes longer is logged', APP_DEFAULTS.slowQuery),
};

const access = {
  readOnly: setting(onOrOff, 'refuse every write'),
  token: setting(text('SECRET'), 'what writes must bring, as a Bearer token or Basic password'),
  protectReads: setting(onOrOff, 'make reads need the token too'),
  tokens: setting(
    mapping<NamedToken>('a mapping from names to a hash and rights, as "quadcube token" writes it'),
    'named tokens with rights on datasets; "quadcube token" writes them into the --config file',
  ),
  anonymous: setting(
    list('RIGHT'),
    'what a client without a token may do, such as read, read:NAME or none',
    'none where there are named tokens',
  ),
  cors: setting(list('ORIGIN'), 'an origin whose pages may use the server; * lets any page read'),
  allowHost: setting(list('NAME'), 'a name that the Host header may hold'),
};

const serverLimits = {
  maxBodySize: setting(size, 'of a query, update or job', APP_DEFAULTS.maxBodySize),
  maxUploadSize: setting(size, 'of an upload to /data', APP_DEFAULTS.maxUploadSize),
  maxQueries: setting(whole(1), 'queries and updates running or waiting', APP_DEFAULTS.maxQueries),
  stallTimeout: setting(seconds, 'cuts off a stalled client', APP_DEFAULTS.stallTimeout),
  jobQueue: setting(whole(0, 10_000), 'jobs that may wait their turn', 16),
  jobTimeout: setting(seconds, 'the time for an asynchronous job', APP_DEFAULTS.jobTimeout),
  jobExpiry: setting(seconds, 'how long a finished job is kept', APP_DEFAULTS.jobExpiry),
  maxJobs: setting(whole(0), 'asynchronous jobs that are kept', APP_DEFAULTS.maxJobs),
};

/** The help lists settings under these titles. A command takes the groups that bear on it. */
export const GROUPS = {
  folder: { title: 'Data', settings: storage },
  data: { title: 'Data', settings: data },
  cluster: { title: 'Spark', settings: cluster },
  layout: { title: 'Spark', settings: layout },
  engine: { title: 'Engine', settings: engine },
  queries: { title: 'Queries and jobs', settings: queries },
  reasoning: { title: 'Queries and jobs', settings: reasoning },
  server: { title: 'Server', settings: server },
  access: { title: 'Access', settings: access },
  serverLimits: { title: 'Limits of the server', settings: serverLimits },
};

const ALL = {
  ...storage,
  ...cluster,
  ...layout,
  ...data,
  ...engine,
  ...queries,
  ...reasoning,
  ...server,
  ...access,
  ...serverLimits,
};

type CodeOnly = 'logStream' | 'onNotice';
type SettingsFor<Options> = { [Name in keyof Options]-?: Setting<NonNullable<Options[Name]>> };

/** An option of the database or the server does not compile until it has its setting above. */
export const SETTINGS = ALL satisfies SettingsFor<Omit<DatabaseOptions & AppOptions, CodeOnly>>;

export type Group = keyof typeof GROUPS;
export type SettingName = keyof typeof SETTINGS;
export type Configuration = {
  [Name in SettingName]?: (typeof SETTINGS)[Name] extends Setting<infer Value> ? Value : never;
};

const wordsOf = (name: string) => name.split(/(?=[A-Z])/);
export const flagOf = (name: string) => `--${wordsOf(name).join('-').toLowerCase()}`;
export const variableOf = (name: string) => `QUADCUBE_${wordsOf(name).join('_').toUpperCase()}`;
