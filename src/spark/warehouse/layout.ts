import { QuadcubeError } from '../../runtime/errors.js';

/** How a dataset lies in a warehouse. The first of each choice is the default. */
export const LAYOUT_CHOICES = {
  schema: ['vt', 'st', 'pt'],
  partition: ['subject', 'predicate', 'horizontal', 'component'],
  storage: ['parquet', 'orc', 'avro', 'csv', 'hive'],
} as const;

export type Layout = {
  [Choice in keyof typeof LAYOUT_CHOICES]: (typeof LAYOUT_CHOICES)[Choice][number];
};

export const DEFAULT_LAYOUT: Layout = { schema: 'vt', partition: 'subject', storage: 'parquet' };

export function layoutOf(wanted: Partial<Layout>, otherwise = DEFAULT_LAYOUT): Layout {
  const { schema, partition, storage } = otherwise;
  const layout = {
    schema: wanted.schema ?? schema,
    partition: wanted.partition ?? partition,
    storage: wanted.storage ?? storage,
  };
  if (isPossible(layout)) return layout;
  const problem = "Spark cannot join Hive's tables within partitions";
  throw new QuadcubeError(
    'invalid',
    `${problem}: choose another --storage for --partition component.`,
  );
}

export const isPossible = ({ partition, storage }: Layout): boolean =>
  partition !== 'component' || storage !== 'hive';

export const nameOfLayout = ({ schema, partition, storage }: Layout): string =>
  `${schema}/${partition}/${storage}`;
