/** What one portion of a rebuild gives. */
export interface RebuiltSlices {
  /** The predicates whose slices did change, and where in `buffer` each now starts. */
  predicates: Uint32Array;
  offsets: Uint32Array;
  buffer: Uint32Array;
  /** How many quads each of these graphs gained or lost. */
  graphs: Uint32Array;
  growth: Float64Array;
  /** The objects that the placement must now count as scattered. */
  newlyScattered: Uint32Array;
  /** See `TensorData.roomy`. */
  roomy?: number;
  added: number;
  removed: number;
}
