/** The options of an app, their defaults, and their checks. */
import { QuadcubeError } from '../runtime/errors.js';
import { isAbsoluteIri } from '../rdf/term.js';
import { Rights } from './access/rights.js';
import { hashOf, tokensByHash, type NamedToken } from './access/tokens.js';

export const LOG_LEVELS = ['silent', 'error', 'warn', 'info'] as const;

export interface AppOptions {
  /** The seconds that a query, an update or a job that is waited for may take. 60; 0 for no limit. */
  timeout?: number;
  /** Refuses every write, token or not. */
  readOnly?: boolean;
  /** What writes must bring, as a Bearer token or as the Basic password. */
  token?: string;
  /** Makes reads need the token too. */
  protectReads?: boolean;
  /** Tokens by name, each with its hash and its rights. `quadcube token` makes them. */
  tokens?: Record<string, NamedToken>;
  /** The rights of a client without a token, such as `read:public`. With `tokens`, none by default. */
  anonymous?: string[];
  /** The origins whose pages may use the server. `*` lets any page read. */
  cors?: string[];
  /** The names that `Host` may hold, besides `localhost`, addresses and that of `publicUrl`. */
  allowHost?: string[];
  /** Where clients find the server's root. By default, what `Host` and a proxy's headers say. */
  publicUrl?: string;
  /** Whether uploads skip bad lines, unless they say otherwise. */
  lenient?: boolean;
  /** Whether property graph CSV goes without its guard against formulas, unless a request says otherwise. */
  rawCsv?: boolean;
  /** For relative IRIs in queries, updates and uploads. By default the request's URL. */
  base?: string;
  /** The bytes in a query, an update or a job, also once unpacked. 64 MiB. */
  maxBodySize?: number;
  /** The bytes in an upload to `/data`, as it is sent. 16 GiB. */
  maxUploadSize?: number;
  /** How many queries and updates may run or wait at once. 1,024. */
  maxQueries?: number;
  /** The seconds after which a client that neither sends nor reads is cut off. 60; 0 for never. */
  stallTimeout?: number;
  /** The seconds that an asynchronous job may take. 3,600; 0 for no limit. */
  jobTimeout?: number;
  /** The seconds for which a finished asynchronous job and its result are kept. 600. */
  jobExpiry?: number;
  /** How many asynchronous jobs are kept, finished or not. 64. */
  maxJobs?: number;
  /** Where `POST /backup` makes its folders. Without it, that route is refused. */
  backupFolder?: string;
  /** `error` logs faults; `warn`, the default, also slow queries; `info` every request. */
  logLevel?: (typeof LOG_LEVELS)[number];
  /** The seconds after which a query counts as slow. 5. */
  slowQuery?: number;
  /** Takes each line of the log. Standard error by default. */
  logStream?: { write(line: string): void };
}

export const APP_DEFAULTS = {
  timeout: 60,
  readOnly: false,
  protectReads: false,
  cors: [] as string[],
  allowHost: [] as string[],
  lenient: false,
  rawCsv: false,
  maxBodySize: 64 * 2 ** 20,
  maxUploadSize: 16 * 2 ** 30,
  maxQueries: 1024,
  stallTimeout: 60,
  jobTimeout: 3600,
  jobExpiry: 600,
  maxJobs: 64,
  logLevel: 'warn' as (typeof LOG_LEVELS)[number],
  slowQuery: 5,
} satisfies AppOptions;

export type AppSettings = AppOptions & Required<Pick<AppOptions, keyof typeof APP_DEFAULTS>>;

export function appSettingsOf(options: AppOptions): AppSettings {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const settings: AppSettings = { ...APP_DEFAULTS, ...Object.fromEntries(given) };
  for (const name of Object.keys(APP_DEFAULTS) as (keyof typeof APP_DEFAULTS)[]) {
    const value = settings[name];
    if (typeof APP_DEFAULTS[name] === 'number' && !(typeof value === 'number' && value >= 0))
      throw invalid(`${name} must be a number, 0 or more.`);
  }
  const { base, publicUrl, logLevel } = settings;
  checkAccess(settings);
  if (base !== undefined && !isAbsoluteIri(base))
    throw invalid(`The base ${JSON.stringify(base)} is not an absolute IRI.`);
  if (!LOG_LEVELS.includes(logLevel))
    throw invalid(`log-level must be one of ${LOG_LEVELS.join(', ')}.`);
  return {
    ...settings,
    cors: settings.cors.map((origin) => (origin === '*' ? origin : webUrl('cors', origin).origin)),
    allowHost: settings.allowHost.map((host) => host.toLowerCase().replace(/:\d+$/, '')),
    publicUrl: publicUrl && webUrl('public-url', publicUrl).href.replace(/\/+$/, ''),
  };
}

function checkAccess({ token, tokens, protectReads, anonymous }: AppSettings): void {
  if (token === '') throw invalid('The token is empty.');
  const named = tokensByHash(tokens === undefined ? {} : tokens);
  const twin = token && named.get(hashOf(token));
  if (twin) throw invalid(`The token setting, which gives all rights, is tokens.${twin.name} too.`);
  const hasTokens = token !== undefined || tokens !== undefined;
  if (protectReads && !hasTokens) throw invalid('protect-reads needs a token.');
  if (anonymous === undefined) return;
  const reads = Rights.parse(anonymous, 'anonymous').hasOnSome('read');
  if (reads && protectReads)
    throw invalid('protect-reads leaves anonymous clients no rights. Set it or anonymous.');
  if (!reads && !hasTokens)
    throw invalid('With no rights for anonymous clients and no token, nobody could do anything.');
}

/**
 * The milliseconds for a timer, from a setting in seconds where 0 means never. Node fires a timer
 * immediately if its delay is too long, so this caps it.
 */
export function timerDelay(seconds: number): number {
  return Math.min((seconds || Infinity) * 1000, 2 ** 31 - 1);
}

function webUrl(setting: string, text: string): URL {
  if (/^https?:\/\/[^?#]+$/i.test(text) && URL.canParse(text)) return new URL(text);
  throw invalid(`${setting} takes a URL such as https://example.org, not ${JSON.stringify(text)}.`);
}

function invalid(message: string): QuadcubeError {
  return new QuadcubeError('invalid', message);
}
