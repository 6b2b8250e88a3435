import { newIds } from '../../../runtime/memory/buffers.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { gallop } from '../../../runtime/arrays/search.js';
import { compareRows } from '../../../runtime/arrays/sort.js';
import { ABSENT } from '../../../runtime/arrays/tuple-index.js';
import { inHashOrder, IriGenerator } from '../../generated-iris.js';
import type { Cube } from '../cube.js';
import { ModuleIds, type ModuleKind } from '../module-ids.js';
import type { Targets } from './targets.js';
import { ckr, olap, TYPE } from '../vocabulary.js';

/** The cell at each target. A missing one gets its IRI when first asked for, which costs a hash. */
export class TargetCells {
  /** By target, the number of the cube's cell there, or `ABSENT`. */
  readonly known: Uint32Array;
  private readonly created: Uint32Array;
  private readonly generator: IriGenerator;
  private readonly hashOrder: number[];
  private readonly modules: ModuleIds;
  private vocabulary: number[] | undefined;

  /** `dictionary` is a fork, and takes the IRIs of new cells and modules. */
  constructor(
    private readonly cube: Cube,
    private readonly targets: Targets,
    private readonly dictionary: Dictionary,
  ) {
    this.known = findKnown(cube, targets);
    this.created = newIds(targets.count);
    this.generator = new IriGenerator(dictionary, 'cell');
    const names = cube.dimensions.map(({ property }) => cube.term(property));
    this.hashOrder = inHashOrder(names).map((name) => names.indexOf(name));
    this.modules = new ModuleIds(cube, dictionary);
  }

  module(target: number, kind: ModuleKind): number {
    const cell = this.known[target];
    if (cell !== ABSENT) return this.modules.ofCell(cell, kind);
    return this.modules.ofName(this.newCell(target), kind);
  }

  /** Gives the statements for `ckr:global` that create the target's cell, if it is missing. */
  create(target: number, state: (cell: number, predicate: number, object: number) => void): void {
    if (this.known[target] !== ABSENT) return;
    const terms = (this.vocabulary ??= [TYPE, olap.Cell, ckr.hasAssertedModule].map((term) =>
      this.dictionary.intern(term),
    ));
    const { dimensions } = this.cube;
    const cell = this.newCell(target);
    state(cell, terms[0], terms[1]);
    state(cell, terms[2], this.module(target, 'asserted'));
    for (let d = 0; d < dimensions.length; d++) {
      state(cell, dimensions[d].property, this.targets.members[d][target]);
    }
  }

  private newCell(target: number): number {
    const { created, generator, cube, targets } = this;
    if (created[target] !== 0) return created[target];
    for (const d of this.hashOrder) {
      generator.add(cube.dimensions[d].property).add(targets.members[d][target]);
    }
    return (created[target] = generator.intern());
  }
}

/** Cells and targets are both in the order of their coordinates. */
function findKnown(cube: Cube, { count, members }: Targets): Uint32Array {
  const columns = cube.dimensions.map(({ coordinates }) => coordinates);
  const { length } = cube.cells;
  const known = newIds(count);
  for (let target = 0, cell = 0; target < count; target++) {
    cell = gallop(columns[0], members[0][target], cell, length);
    while (cell < length && compareRows(columns, cell, members, target) < 0) cell++;
    known[target] =
      cell < length && compareRows(columns, cell, members, target) === 0 ? cell : ABSENT;
  }
  return known;
}
