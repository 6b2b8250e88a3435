/** The one way by which text gets into SQL. */
import type { ErrorCode } from '../../runtime/errors.js';

export type Sql = string;

/** The server cuts the message of an error at 2,048 characters, and ours is in hex. */
const LONGEST_MESSAGE = 500;
const RAISED = /\[USER_RAISED_EXCEPTION\] quadcube:([a-z-]+):((?:[0-9A-F]{2})*)/;

// eslint-disable-next-line no-control-regex
const NOT_PLAIN = /['\\$\x00-\x1f\x7f]/g;

/** `$` is escaped because Spark may expand `${env:NAME}` before it parses, even within a literal. */
export function text(value: string): Sql {
  const escape = (character: string) =>
    character === '\\' || character === "'"
      ? `\\${character}`
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${value.replace(NOT_PLAIN, escape)}'`;
}

/** For IN. */
export function list(values: readonly string[]): Sql {
  return `(${values.map(text).join(', ') || 'NULL'})`;
}

/** An expression that fails its statement, with an error that reaches the user as it is. */
export function fail(code: ErrorCode, message: Sql): Sql {
  return `raise_error(concat('quadcube:${code}:', hex(left(${message}, ${LONGEST_MESSAGE}))))`;
}

/** Finds in Spark's account of a failure what `fail` was given. */
export function raisedIn(account: string): { code: ErrorCode; message: string } | undefined {
  const [, code, hex] = RAISED.exec(account) ?? [];
  if (code === undefined) return undefined;
  return { code: code as ErrorCode, message: Buffer.from(hex, 'hex').toString() };
}
