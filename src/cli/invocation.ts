import type { InputFormat } from '../formats/formats.js';
import type { Configuration } from './configuration/settings.js';

/** What a command is run with. */
export interface Invocation<Flags = object> {
  /** The arguments that are no flags. */
  operands: string[];
  /** Only what was typed on the command line. */
  flags: Flags & {
    data?: string;
    spark?: string;
    inputFormat?: InputFormat;
    cube?: string;
    strict?: boolean;
  };
  configuration: Configuration;
  /** Aborts at SIGINT or SIGTERM. */
  signal: AbortSignal;
}

export interface OutputFlags {
  output?: string;
  format?: string;
}
