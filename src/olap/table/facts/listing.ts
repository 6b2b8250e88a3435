/** A table's rows before they are ordered. */
export interface Listing {
  size: number;
  /** By name, each column's terms in these rows. */
  columns: Map<string, (rows: Uint32Array) => Uint32Array>;
  /** The columns that give the rows their order, which is then the same however the data was loaded. */
  sortedBy?: string[];
}
