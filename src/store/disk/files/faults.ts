/** The errors of a data folder, worded for its users. */
import { QuadcubeError } from '../../../runtime/errors.js';

/** The system's code for an error, such as `ENOSPC`, or the empty string. */
export function codeOf(error: unknown): string {
  if (error instanceof QuadcubeError || !(error instanceof Error)) return '';
  const { code } = error as NodeJS.ErrnoException;
  return typeof code === 'string' && /^(E[A-Z0-9]+|UNKNOWN)$/.test(code) ? code : '';
}

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'a file would be larger than the system allows',
  EROFS: 'the file system is read-only',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EMFILE: 'too many files are open',
  ENOENT: 'a file or folder is missing',
  ENOTDIR: 'the path is not that of a folder',
};

/** Rewords a system error, whose own message holds paths that a client should not see. */
export function explain(failure: string, error: unknown): unknown {
  const code = codeOf(error);
  if (!code) return error;
  return new QuadcubeError('io', `${failure}: ${CAUSES[code] ?? 'the disk failed'} (${code}).`);
}

export function damaged(file: string, problem: string): QuadcubeError {
  return new QuadcubeError(
    'io',
    `The data folder is damaged: its file ${file} ${problem}. Nothing was altered. Restore a backup.`,
  );
}

/** For clean-up whose failure costs only space, until the next opening. */
export function ignore(): void {}
