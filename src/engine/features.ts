/** What one back end may have and another lack. */
import { OPERATORS, type OperatorName } from '../olap/job.js';

export const CAPABILITIES = [
  'update',
  'tables',
  'suggest-cube',
  'search',
  'reasoning',
  'shacl',
  'live',
] as const;

export type Capability = (typeof CAPABILITIES)[number];

export type Feature = Capability | OperatorName;

export const FEATURES: Feature[] = [...CAPABILITIES, ...(Object.keys(OPERATORS) as OperatorName[])];
