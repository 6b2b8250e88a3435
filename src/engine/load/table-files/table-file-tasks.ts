/** The steps from a table's file to its typed columns. Many processes read none, so each loads its code on first use. */
import type { RowsToCheck } from '../../../formats/tables/csv/check-rows.js';
import type { FileStart } from '../../../formats/tables/csv/find-layout.js';
import type { ColumnsToJoin } from '../../../formats/tables/csv/join-chunks.js';
import type { ChunkToScan } from '../../../formats/tables/csv/scan-chunk.js';
import type { GeoJsonFile } from '../../../formats/tables/geojson/read-features.js';
import type { ParquetFile } from '../../../formats/tables/parquet/read-parquet.js';
import type { RawColumn, RawTable } from '../../../formats/tables/raw-table.js';
import type { TypingContext } from '../../../formats/tables/typing/column-reader.js';

const parquet = () => import('../../../formats/tables/parquet/read-parquet.js');

export const tableFileTasks = {
  findCsvLayout: async (start: FileStart) =>
    (await import('../../../formats/tables/csv/find-layout.js')).findLayout(start),

  scanCsvChunk: async (chunk: ChunkToScan) =>
    (await import('../../../formats/tables/csv/scan-chunk.js')).scanChunk(chunk),

  joinCsvChunks: async (columns: ColumnsToJoin) =>
    (await import('../../../formats/tables/csv/join-chunks.js')).joinChunks(columns),

  checkCsvRows: async (rows: RowsToCheck) =>
    (await import('../../../formats/tables/csv/check-rows.js')).checkRows(rows),

  describeParquet: async (file: ParquetFile) => (await parquet()).describeParquet(file),

  readParquetColumns: async (file: ParquetFile & { indexes: number[] }) =>
    (await parquet()).readParquetColumns(file),

  readFeatures: async (file: GeoJsonFile) =>
    (await import('../../../formats/tables/geojson/read-features.js')).readFeatures(file),

  findTotalRows: async (table: RawTable) =>
    (await import('../../../formats/tables/total-rows.js')).findTotalRows(table),

  async typeColumns({ columns, context }: { columns: RawColumn[]; context: TypingContext }) {
    const { ColumnReader } = await import('../../../formats/tables/typing/column-reader.js');
    return columns.map((column) => new ColumnReader(column, context).read());
  },
};
