/** One request's view of a cube on Spark. It plans as the embedded reader does, with the outline for a snapshot. */
import type { Facts, Route } from '../../olap/definition/facts.js';
import { Problem } from '../../olap/definition/refusal.js';
import type { Prefixes } from '../../olap/parameters/prefixes.js';
import { CubeReader } from '../../olap/table/cube-reader.js';
import type { Heading } from '../../olap/table/headings.js';
import type { Field } from '../../olap/table/planning/fields.js';
import { planWith, type TablePlan } from '../../olap/table/planning/plan.js';
import type { TableRequest } from '../../olap/table/planning/request.js';
import type { Derivation } from '../olap/outline/derivation.js';
import { outlineOf, type Outline } from '../olap/outline/outline.js';
import { factPopulation, goneFacts, type FactPopulation } from './populations/facts.js';
import { misplacedFacts } from './populations/misplaced-facts.js';
import type { WantedColumn } from './values/column.js';
import { pathColumn, type PathColumn } from './values/path-columns.js';

export class SparkReader extends CubeReader {
  override isRolledUp = false;
  /** Undefined for a cube without a definition. */
  units: FactPopulation | undefined;
  /** Those that the request follows. */
  private readonly routes: Route[] = [];

  private constructor(
    readonly outline: Outline,
    readonly derivation: Derivation,
    prefixes?: Prefixes,
  ) {
    super(outline.cube.snapshot, prefixes);
  }

  static async open(derivation: Derivation, prefixes?: Prefixes): Promise<SparkReader> {
    const reader = new SparkReader(await outlineOf(derivation), derivation, prefixes);
    if (!reader.facts) return reader;
    reader.units = await factPopulation(reader.facts, reader.outline, derivation);
    reader.isRolledUp = reader.units.isRolledUp;
    reader.warnings.push(...reader.units.warnings);
    if (!reader.isRolledUp && reader.grouped.length === 0)
      reader.warnings.push(...misplacedFacts(reader.facts, derivation.snapshot));
    return reader;
  }

  /** Planning needs the values along the paths in `by` and `where`, so their columns are derived first. */
  async plan(request: TableRequest): Promise<TablePlan> {
    const paths = [...request.by, ...Object.keys(request.where)].flatMap((entry) => {
      try {
        const field = typeof entry === 'string' && this.field(entry);
        return field && 'route' in field ? [this.wantedPath(field.route)] : [];
      } catch (error) {
        // Planning meets it again, and says where it stands.
        if (error instanceof Problem) return [];
        throw error;
      }
    });
    await this.units?.population.widen(paths, this.derivation);
    return planWith(this, request);
  }

  override heading(field: Field): Heading {
    return 'route' in field ? this.pathColumn(field.route).heading : super.heading(field);
  }

  override checkIntact(route: Route): Route {
    this.routes.push(route);
    return super.checkIntact(route);
  }

  pathColumn(route: Route): PathColumn {
    return this.units!.population.column(this.wantedPath(route));
  }

  /** For when the request has named all of its routes. */
  async warnOfGoneFacts(): Promise<void> {
    const { facts, units, routes, derivation } = this;
    if (facts)
      this.warnings.push(...(await goneFacts(routes, facts, units!.population, derivation)));
  }

  private wantedPath(route: Route): WantedColumn<PathColumn> {
    const [facts, { population }]: [Facts, FactPopulation] = [this.facts!, this.units!];
    return {
      key: ['path', route.steps],
      derive: (name) =>
        pathColumn(name, { route, facts, units: population.units() }, this.derivation),
    };
  }
}
