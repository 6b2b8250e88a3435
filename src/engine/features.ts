/** What one back end may have and another lack. */
import type { OperatorName } from '../olap/job.js';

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

/** The operators' code is half of all there is, so a server does not load it at its start. */
export async function allFeatures(): Promise<Feature[]> {
  const { OPERATORS } = await import('../olap/job.js');
  return [...CAPABILITIES, ...(Object.keys(OPERATORS) as OperatorName[])];
}
