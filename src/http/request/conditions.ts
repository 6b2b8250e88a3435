/** `ETag`, `If-Match` and `If-None-Match`. A tag is a dataset's version, and perhaps a format and a coding. */
import type { Condition, WriteOptions } from '../../engine/write/write-options.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Exchange } from '../exchange.js';

/**
 * The tag names format and coding, since a cache must tell them apart. A writer may show the tag of
 * any variant.
 */
export function entityTag(version: string, ...variant: (string | false)[]): string {
  return `"${[version, ...variant.filter(Boolean)].join('/')}"`;
}

/** Checks `If-Match`, for a read of something that exists. */
export function checkMatch({ request }: Exchange, version: string): void {
  if (!matches(request.headers['if-match'] ?? '*', version))
    throw changed('The dataset has changed since that ETag.');
}

export function isUnmodified({ request }: Exchange, tag: string): boolean {
  const { 'if-none-match': noneMatch = '' } = request.headers;
  return noneMatch === '*' || noneMatch.includes(tag);
}

/**
 * The request's condition, which the write checks in its turn. It is about `graph`, or without one
 * about the dataset.
 */
export function conditionOf({ request }: Exchange, graph?: string): Condition | undefined {
  const { 'if-match': match, 'if-none-match': noneMatch } = request.headers;
  if (match === undefined && noneMatch === undefined) return undefined;
  const check = (version: string | undefined) => {
    if (version === undefined) {
      if (match === undefined) return;
      throw changed(`If-Match failed: there is no such ${graph ? 'graph' : 'dataset'}.`);
    }
    if (match !== undefined && !matches(match, version))
      throw changed('The dataset has changed since that ETag.');
    if (noneMatch !== undefined && matches(noneMatch, version))
      throw changed('If-None-Match failed: it exists already.');
  };
  return { graph, check };
}

/** What every write is given of its request. */
export function writeOptions(exchange: Exchange, graph?: string): WriteOptions {
  return { signal: exchange.signal, condition: conditionOf(exchange, graph) };
}

function matches(header: string, version: string): boolean {
  return header === '*' || versionsIn(header).includes(version);
}

/**
 * The versions in a header's tags. A weak tag counts too: proxies weaken those of the answers that
 * they compress.
 */
function versionsIn(header: string): string[] {
  return header.split(',').map((tag) => /^\s*(?:W\/)?"?([^"/]*)/.exec(tag)![1]);
}

function changed(message: string): QuadcubeError {
  return new QuadcubeError('changed', message);
}
