import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import type { Cube } from './cube.js';
import { MODULE_SUFFIXES } from './modules.js';
import { SuffixedNames } from './names/suffixed-names.js';

export const MODULE_KINDS = ['asserted', 'inferred'] as const;
export type ModuleKind = (typeof MODULE_KINDS)[number];

/** The ids of modules to write to. `dictionary` is a fork, and takes the names that no quad mentions yet. */
export class ModuleIds {
  private readonly names: Record<ModuleKind, SuffixedNames>;

  constructor(
    private readonly cube: Cube,
    dictionary: Dictionary,
  ) {
    const [asserted, inferred] = MODULE_SUFFIXES.map((own) => new SuffixedNames(dictionary, own));
    this.names = { asserted, inferred };
  }

  ofCell(cell: number, kind: ModuleKind): number {
    const graph = this.cube[kind].graphs[cell];
    return graph === ABSENT ? this.ofName(this.cube.cells[cell], kind) : graph;
  }

  /** The module that a cell of this name has, unless the meta graphs name another. */
  ofName(name: number, kind: ModuleKind): number {
    return this.names[kind].intern(name);
  }
}
