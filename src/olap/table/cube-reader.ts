import { QuadcubeError } from '../../runtime/errors.js';
import { iri } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import type { Snapshot } from '../../store/snapshot.js';
import { cubeOf, type Cube } from '../cube/cube.js';
import { metaLinks } from '../cube/meta-graphs.js';
import { Facts, pathOf, predicatesOf, type Route } from '../definition/facts.js';
import { textOf } from '../definition/keys.js';
import { Problem } from '../definition/refusal.js';
import { storedDefinition } from '../definition/stored.js';
import { STANDARD_PREFIXES, type Prefixes } from '../parameters/prefixes.js';
import { unknownName } from '../refusal.js';
import { derived } from './derived.js';
import { LevelNames, type Field } from './planning/fields.js';
import { goneFacts } from './facts/gone-facts.js';
import { misplacedFacts } from './facts/misplaced-facts.js';
import { factPopulation } from './facts/population.js';
import { levelHeading, type Heading } from './headings.js';
import { pathWays } from './ways.js';

/** One request's view of a cube: what its names mean, and what it has to warn of. */
export class CubeReader {
  readonly cube: Cube;
  /** Undefined for a cube without a definition. Its names are read as the definition's are. */
  readonly facts: Facts | undefined;
  /** The same facts, with the request's prefixes too. */
  readonly asked: Facts | undefined;
  readonly prefixes: Prefixes;
  readonly levels: LevelNames;
  readonly isRolledUp: boolean = false;
  /** The measures that a roll-up could not combine. */
  readonly dropped: string[];
  readonly warnings: Warning[] = [];
  protected readonly grouped: string[];

  /** The snapshot has no delta. */
  constructor(
    readonly snapshot: Snapshot,
    prefixes?: Prefixes,
  ) {
    const cube = (this.cube = cubeOf(snapshot));
    const stored = derived(snapshot, ['definition'], () => {
      const definition = storedDefinition(snapshot);
      const said = (property: string) =>
        Array.from(metaLinks(snapshot, [iri(property)]).targets, cube.term);
      return {
        facts: definition && new Facts(snapshot, definition),
        grouped: said(qc.grouped),
        dropped: said(qc.dropped).map(textOf),
      };
    });
    const { facts } = stored;
    [this.facts, this.grouped, this.dropped] = [facts, stored.grouped, stored.dropped];
    if (!facts && cube.cells.length === 0) {
      throw new QuadcubeError(
        'invalid',
        'The dataset has no cube. Load its data with a cube (--cube FILE or --cube auto), or run "build-cube".',
      );
    }
    this.asked = facts && prefixes ? new Facts(snapshot, facts.definition, prefixes) : facts;
    this.prefixes = this.asked?.prefixes ?? {
      ...STANDARD_PREFIXES,
      ...snapshot.data.prefixes,
      ...prefixes,
    };
    this.levels = new LevelNames(cube, this.prefixes);
    if (!facts) return;
    const { isRolledUp, warnings } = factPopulation(facts);
    this.isRolledUp = isRolledUp;
    this.warnings.push(...warnings);
    if (!isRolledUp && this.grouped.length === 0) this.warnings.push(...misplacedFacts(facts));
  }

  warn(warning: Warning): void {
    this.warnings.push(warning);
  }

  /** A name is tried as DIMENSION.LEVEL, then as a header, then as a path. */
  field(name: string): Field {
    const level = this.levels.find(name);
    if (level) return level;
    const levelNames = this.levels.all.map((field) => field.name);
    if (!this.facts) throw new Problem(unknownName('level', JSON.stringify(name), levelNames));
    try {
      return { name, route: this.route(name, levelNames) };
    } catch (error) {
      const meant = this.levels.all.filter(
        ({ dimensionName, levelName }) => name === dimensionName || name === levelName,
      );
      if (!(error instanceof Problem) || meant.length === 0) throw error;
      throw new Problem(
        `${error.message} A level is written as DIMENSION.LEVEL: ${meant.map((field) => field.name).join(', ')}.`,
      );
    }
  }

  heading(field: Field): Heading {
    if ('route' in field) return pathWays(this.facts!, field.route).heading;
    return levelHeading(this.cube, field);
  }

  /** `others` are names to offer besides those of columns. */
  route(path: string, others: string[] = []): Route {
    const facts = this.asked!;
    const route = facts.route(path, facts, others);
    if (this.isRolledUp) {
      throw new Problem(
        `The cube is rolled up, so it has no facts to follow "${path}" from. Ask the cube that it was made of.`,
      );
    }
    return this.checkIntact(facts.checkUsed(route));
  }

  /** After an abstraction, the triples of a property may be a group's, and no longer each fact's. */
  checkIntact(route: Route): Route {
    for (const warning of goneFacts(this.facts!, route))
      if (!this.warnings.includes(warning)) this.warn(warning);
    const grouped = predicatesOf(pathOf(route)).find((predicate) =>
      this.grouped.includes(predicate),
    );
    if (!grouped) return route;
    throw new Problem(
      `An abstraction has rewritten the facts' triples of ${this.facts!.shorten(grouped)}. Ask the cube that this one was made of, or roll that up without "abstraction".`,
    );
  }
}
