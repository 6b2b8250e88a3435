/** Advice to `replace` must say that it empties the dataset, or following it loses the other tables and the cube. */
export const LOAD_ANEW =
  'with "replace", which empties the dataset first, so give all its files and any definition';
