import { FileReading } from '../../engine/load/tables/file-reading.js';
import type { TableSource } from '../../engine/load/tables/table-files.js';
import type { Workspace } from '../workspace.js';
import type { SparkEngine } from './engine.js';

export function readingsOf(files: TableSource[], engine: SparkEngine, workspace: Workspace) {
  const reader = () => ({ pool: engine.parsers(), settings: engine.settings });
  return Promise.resolve(files.map((file) => new FileReading(reader(), file, workspace.signal)));
}
