/** From the failure of a call to one sentence that says what to do. */
import { Metadata, status, type ServiceError } from '@grpc/grpc-js';
import { QuadcubeError } from '../../runtime/errors.js';
import { raisedIn } from '../sql/text.js';
import type { Address } from './address.js';

/** A failure that Spark reported. `account` is all that it said. */
export class SparkError extends QuadcubeError {
  constructor(
    message: string,
    readonly account: string,
  ) {
    super('remote', message);
  }
}

const LONGEST_ACCOUNT = 400;

export const isCallFailure = (error: unknown): error is ServiceError =>
  error instanceof Error && 'details' in error && 'metadata' in error;

/** The connection broke. The server may still be at work. */
export function isCut(error: unknown): boolean {
  if (!isCallFailure(error)) return false;
  if (error.code === status.UNAVAILABLE || error.code === status.DEADLINE_EXCEEDED) return true;
  return /RST_STREAM|CURSOR\.DISCONNECTED/.test(error.details);
}

/** The server has restarted, or let the session expire. */
export function isForgotten(error: unknown): boolean {
  return isCallFailure(error) && /^\[INVALID_HANDLE\.SESSION_/.test(error.details);
}

export const hasNeverArrived = (error: unknown): boolean =>
  isCallFailure(error) && error.details.startsWith('[INVALID_HANDLE.OPERATION_NOT_FOUND]');

export const hasArrivedBefore = (error: unknown): boolean =>
  isCallFailure(error) && error.details.startsWith('[INVALID_HANDLE.OPERATION_ALREADY_EXISTS]');

/** Another operation has found the session lost, and closed it. */
export function closedChannel(): Error {
  const details = '[INVALID_HANDLE.SESSION_CLOSED]';
  const failure = { code: status.INTERNAL, details, metadata: new Metadata() };
  return Object.assign(new Error('The channel is closed.'), failure);
}

export const isMissingPath = (error: unknown): boolean =>
  error instanceof SparkError && error.account.includes('[PATH_NOT_FOUND]');

export function explained(error: unknown, { host, tls }: Address): unknown {
  if (!isCallFailure(error)) return error;
  const { code, details } = error;
  const raised = raisedIn(details);
  if (raised) return new QuadcubeError(raised.code, raised.message);
  const saying = (message: string) => new SparkError(message, details);

  if (isCut(error) || code === status.UNIMPLEMENTED) {
    const cause = /E[A-Z]{4,}|Name resolution failed|[\w -]*certificate[\w ]*/.exec(details)?.[0];
    const how = tls ? 'with TLS and a certificate that Node trusts' : 'without TLS';
    return saying(
      `Cannot reach Spark at ${host}${cause ? ` (${cause.trim()})` : ''}: ` +
        `check that its Connect server listens there ${how}, or correct --spark.`,
    );
  }
  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED)
    return saying(`Spark at ${host} wants a valid token: end --spark with "/;token=SECRET".`);
  if (isForgotten(error)) return saying(`Spark at ${host} restarted during the work: try again.`);
  if (/^\[INVALID_(HANDLE\.OPERATION|CURSOR\.POSITION)_/.test(details))
    return saying('Spark has dropped a result that was not read for too long: try again.');
  if (/Failed to find (the )?data source: avro|AVRO_NOT_LOADED/i.test(details))
    return new QuadcubeError(
      'unsupported',
      'This Spark cannot read or write Avro: start its Connect server with --packages ' +
        'org.apache.spark:spark-avro_2.13:VERSION, or choose another --storage.',
    );
  if (/WITHOUT_HIVE_SUPPORT|Hive support is required/.test(details))
    return new QuadcubeError(
      'unsupported',
      'This Spark has no Hive catalog: start its Connect server with --conf ' +
        'spark.sql.catalogImplementation=hive, or choose another --storage.',
    );
  return saying(`Spark failed: ${details.split('\n', 1)[0].slice(0, LONGEST_ACCOUNT)}`);
}
