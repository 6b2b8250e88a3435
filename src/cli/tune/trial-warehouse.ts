/**
 * Each layout is tried in a warehouse of its own, in a folder below the user's. So the user's manifest is
 * never written, and the tables can go at once, while those of a dropped dataset would stay for an hour.
 */
import type { SparkDatabase } from '../../spark/backend/database.js';
import { emptyFolder } from '../../spark/connect/plans.js';
import type { Layout } from '../../spark/warehouse/layout.js';
import type { Configuration } from '../configuration/settings.js';
import { withCluster } from '../open-data.js';
import { say } from '../output/messages.js';

export class TrialWarehouse {
  private readonly configuration: Configuration;

  constructor(configuration: Configuration, id: string) {
    const warehouse = configuration.warehouse?.replace(/\/*$/, `/tune/${id}`);
    this.configuration = { ...configuration, warehouse };
  }

  /** It must be empty, and is so again afterwards. */
  async inLayout(layout: Layout, work: (database: SparkDatabase) => Promise<void>): Promise<void> {
    try {
      await withCluster({ ...this.configuration, ...layout }, { create: true }, work);
    } catch (error) {
      await this.clear().catch(() =>
        say(
          `The trial data stays in ${this.configuration.warehouse} until the command runs again.`,
        ),
      );
      throw error;
    }
    await this.clear();
  }

  clear(): Promise<void> {
    return withCluster(this.configuration, { create: true }, async ({ warehouse }) => {
      // A Hive table is in the catalog too.
      for (const { snapshot } of warehouse.datasets.values()) {
        for (const table of snapshot.tables) await warehouse.erase(table);
      }
      await warehouse.cluster.run(emptyFolder(warehouse.root));
    });
  }
}
