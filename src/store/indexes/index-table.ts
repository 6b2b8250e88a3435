/** Every derived index, by the name under which a dataset's description lists it. */
export const INDEXES = [
  'key-directory',
  'graph-order',
  'term-index',
  'object-kinds',
  'subject-kinds',
  'value-order',
  'text',
  'text-changes',
  'triple-term-parts',
  'geometry',
  'geometry-changes',
  'cube-facts',
  'cube-members',
  'cube-values',
] as const;

export type IndexName = (typeof INDEXES)[number];
