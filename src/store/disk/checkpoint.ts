/**
 * A checkpoint is a snapshot as array files: one for each layer of terms, one for each buffer of
 * slices, and a root that names those and holds the rest.
 */
import type { SnapshotData } from '../snapshot.js';
import { beyond, checkLimit } from '../limits.js';
import type { TensorData } from '../quads/tensor.js';
import type { TermTableData } from '../dictionary/term-table.js';
import { bytesOf, readArrays, wordsOf, type ArrayFile, type Extent } from './files/array-file.js';
import type { Directory } from './files/directory.js';
import { FORMAT } from './format.js';
import { arraysOfLayer, layerOfArrays } from './layer-file.js';
import { releaseAll, type SharedFile, type SharedFiles } from './shared-files.js';

export interface Checkpoint {
  root: ArrayFile;
  /** The checkpoint's files, the root among them. It holds each, so that none is removed. */
  files: SharedFile[];
}

/** The JSON at the end of a root. */
interface Description {
  /** The format of the root and of the files that it names. Format 1 does not say. */
  format?: number;
  layers: { file: ArrayFile; firstId: number }[];
  buffers: ArrayFile[];
  tensor: { shards: number; size: number };
  /** For a placement by component, whose two arrays follow the JSON. */
  addedSincePlacing?: number;
  fields: Omit<SnapshotData, 'layers' | 'tensor'>;
}

/** Writes one file at a time, which leaves the system's other I/O threads to the logs. */
export async function writeCheckpoint(
  shared: SharedFiles,
  snapshot: SnapshotData,
): Promise<Checkpoint> {
  const { layers, tensor: whole, ...fields } = snapshot;
  const { buffers, predicates, places, graphs, graphSizes, components, ...tensor } = whole;
  delete tensor.stamps;
  delete tensor.roots;
  // The existing files are all held first, or the end of another checkpoint could remove one before its turn.
  const existing = [...layers, ...buffers].flatMap((owner) => shared.holdExisting(owner) ?? []);
  const files: SharedFile[] = [];
  const store: (...file: Parameters<SharedFiles['hold']>) => Promise<ArrayFile> = (...file) => {
    files.push(shared.hold(...file));
    return files[files.length - 1].written;
  };
  try {
    const description: Description = { format: FORMAT, layers: [], buffers: [], tensor, fields };
    description.addedSincePlacing = components?.addedSince;
    for (const layer of layers) {
      const file = await store(layer, 'terms', arraysOfLayer(layer));
      description.layers.push({ file, firstId: layer.firstId });
    }
    for (const buffer of buffers) description.buffers.push(await store(buffer, 'slices', [buffer]));
    const json = jsonOf(description);
    const arrays: Extent[] = [predicates, places, graphs, graphSizes, json];
    if (components) arrays.push(components.homes, components.scattered);
    return { root: await store(description, 'checkpoint', arrays), files };
  } catch (error) {
    await releaseAll(files);
    throw error;
  } finally {
    await releaseAll(existing);
  }
}

/** Reads the checkpoints of a folder. What they share on disk, their snapshots share in memory. */
export class CheckpointReader {
  private readonly layers = new Map<string, TermTableData>();
  private readonly buffers = new Map<string, Uint32Array>();
  /** What holds each `.terms` file of an earlier format, in place of its layer. */
  private readonly outdated = new Map<string, object>();

  constructor(
    private readonly directory: Directory,
    private readonly shared: SharedFiles,
  ) {}

  async read(root: ArrayFile): Promise<{ snapshot: SnapshotData; checkpoint: Checkpoint }> {
    const arrays = await readArrays(this.directory, root);
    const [predicates, places, graphs, graphSizes] = arrays.slice(0, 4).map(wordsOf);
    const description = JSON.parse(Buffer.from(bytesOf(arrays[4])).toString()) as Description;

    const format = description.format ?? 1;

    const files = [this.shared.holdRead(description, root)];
    const layers: TermTableData[] = [];
    for (const { file, firstId } of description.layers) {
      const layer =
        this.layers.get(file.name) ??
        layerOfArrays(firstId, await readArrays(this.directory, file), format);
      this.layers.set(file.name, layer);
      layers.push(layer);
      // A file of an earlier format is not the layer's own, so the next checkpoint writes it anew.
      if (format < FORMAT && !this.outdated.has(file.name)) this.outdated.set(file.name, file);
      files.push(this.shared.holdRead(this.outdated.get(file.name) ?? layer, file));
    }
    const buffers: Uint32Array[] = [];
    for (const file of description.buffers) {
      const buffer =
        this.buffers.get(file.name) ?? wordsOf((await readArrays(this.directory, file))[0]);
      this.buffers.set(file.name, buffer);
      buffers.push(buffer);
      files.push(this.shared.holdRead(buffer, file));
    }
    const tensor: TensorData = {
      ...description.tensor,
      predicates,
      places,
      buffers,
      graphs,
      graphSizes,
    };
    if (description.addedSincePlacing !== undefined) {
      const [homes, scattered] = arrays.slice(5).map(bytesOf);
      tensor.components = { homes, scattered, addedSince: description.addedSincePlacing };
    }
    return { snapshot: { ...description.fields, layers, tensor }, checkpoint: { root, files } };
  }
}

/** The fields are sorted, so that the bytes do not depend on how the snapshot was put together. */
function jsonOf(description: Description): Buffer {
  const sorted = (object: object) =>
    Object.fromEntries(Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1)));
  const { tensor, fields } = description;
  try {
    const ordered = { ...description, tensor: sorted(tensor), fields: sorted(fields) };
    const json = Buffer.from(JSON.stringify(ordered, onlyPlainData));
    checkLimit('bytesOfJson', json.length);
    return json;
  } catch (error) {
    throw error instanceof RangeError ? beyond('bytesOfJson') : error;
  }
}

/** JSON would turn a typed array, a map or a set into something else without a word. */
function onlyPlainData(key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value) || value instanceof Map || value instanceof Set) {
    throw new TypeError(`The field "${key}" of a snapshot cannot be stored as JSON.`);
  }
  return value;
}
