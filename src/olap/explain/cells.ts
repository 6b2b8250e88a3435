/**
 * Patterns for a cube's cells, their modules and their members. Each reads `ckr:global` where that says
 * just what the cube has. Otherwise, as where cells are retired or described elsewhere, it is a list.
 */
import type { Term } from '../../rdf/term.js';
import { IdList } from '../../runtime/memory/buffers.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import type { Cube, Dimension } from '../cube/cube.js';
import { Links, reach } from '../cube/links.js';
import { ckr, olap, TYPE, withSuffix } from '../cube/vocabulary.js';
import { localName } from '../definition/keys.js';
import { batchesOf, WHOLE } from '../rows/quad-batches.js';
import type { Names } from './names.js';
import { bind, block, inGraph, union, values, type Lines } from './syntax.js';

export type ModuleKind = 'asserted' | 'inferred';

export class Cells {
  private readonly links = new Map<Term, Links>();
  private knownRollUp: { path: string; links: Links[] } | undefined;

  constructor(
    private readonly names: Names,
    readonly cube: Cube,
  ) {}

  /** The statements of `ckr:global` with this predicate. */
  stated(predicate: Term): Links {
    if (this.links.has(predicate)) return this.links.get(predicate)!;
    const { dictionary, tensor } = this.cube.snapshot;
    const [global, sources, targets] = [dictionary.find(ckr.global), new IdList(), new IdList()];
    for (const { subjects, objects, graphs } of batchesOf(
      tensor.slice(dictionary.find(predicate)),
      WHOLE,
    )) {
      for (let row = 0; row < graphs.length; row++) {
        if (graphs[row] !== global) continue;
        sources.push(subjects[row]);
        targets.push(objects[row]);
      }
    }
    return this.links.set(predicate, new Links(sources.view(), targets.view())).get(predicate)!;
  }

  triple(subject: string, verb: string, object: string): string {
    return inGraph(this.names.term(ckr.global), `${subject} ${verb} ${object}`);
  }

  /** The path from a member to what it rolls up to, and the links that it follows. */
  get rollUp(): { path: string; links: Links[] } {
    if (this.knownRollUp) return this.knownRollUp;
    const predicates = [
      olap.directlyRollsUpTo,
      ...(this.stated(olap.rollsUpTo).sources.length > 0 ? [olap.rollsUpTo] : []),
    ];
    const steps = predicates.map(this.names.term).join('|');
    return (this.knownRollUp = {
      path: predicates.length > 1 ? `(${steps})*` : `${steps}*`,
      links: predicates.map((own) => this.stated(own)),
    });
  }

  /** Binds `cell` to each cell once. */
  all(cell: string): Lines {
    const { cube, names } = this;
    if (this.statesModules('asserted'))
      return [this.triple(cell, names.term(ckr.hasAssertedModule), names.variable('module'))];
    const typed = this.stated(TYPE).reversed().from(cube.snapshot.dictionary.find(olap.Cell));
    const isExact =
      typed.length === cube.cells.length && typed.every((id) => cube.cellNamed(id) !== ABSENT);
    return isExact
      ? [this.triple(cell, 'a', names.term(olap.Cell))]
      : values(
          [cell],
          Array.from(cube.cells, (id) => [names.id(id)]),
        );
  }

  /** The kinds of module that any of the graphs is. */
  kindsAmong(graphs: Iterable<number>): ModuleKind[] {
    const { cube } = this;
    const kinds = new Set<ModuleKind>();
    for (const graph of graphs) {
      const cell = cube.ownerOf(graph);
      if (cell !== ABSENT)
        kinds.add(cube.asserted.graphs[cell] === graph ? 'asserted' : 'inferred');
    }
    return kinds.size > 0 ? [...kinds].sort() : ['asserted'];
  }

  /** Binds each cell with its modules of these kinds. */
  modules(cell: string, module: string, kinds: ModuleKind[]): Lines {
    const { cube, names } = this;
    return union(
      kinds.map((kind) => {
        const [own, suffix] = [cube[kind], kind === 'asserted' ? '-mod' : '-inf'];
        if (this.statesModules(kind)) {
          return [
            kind === 'asserted'
              ? this.triple(cell, names.term(ckr.hasAssertedModule), module)
              : this.triple(module, names.term(ckr.closureOf), cell),
          ];
        }
        if (
          cube.cells.every(
            (id, i) => own.term(i)[0] === '<' && own.term(i) === withSuffix(cube.term(id), suffix),
          )
        ) {
          const lines = [...this.all(cell), bind(`IRI(CONCAT(STR(${cell}), "${suffix}"))`, module)];
          return kinds.length > 1 ? lines : block('', lines);
        }
        const pairs = Array.from(cube.cells, (id, i) => [id, own.graphs[i]]).filter(
          ([, graph]) => graph !== ABSENT,
        );
        return values(
          [cell, module],
          pairs.map((pair) => pair.map(names.id)),
        );
      }),
    );
  }

  /** `cell` is bound to cells. */
  member(cell: string, { property, coordinates }: Dimension, member: string): Lines {
    const { cube, names } = this;
    const stated = this.stated(cube.term(property));
    if (cube.cells.every((id) => stated.from(id).length > 0))
      return [this.triple(cell, names.id(property), member)];
    return values(
      [cell, member],
      Array.from(cube.cells, (id, i) => [names.id(id), names.id(coordinates[i])]),
    );
  }

  /** Binds each cell with the modules of these kinds that its knowledge includes. */
  knowledge(cell: string, module: string, kinds: ModuleKind[]): Lines {
    const { cube, names } = this;
    const isInherited = ({ used }: Dimension) => {
      const all = new Set(used);
      return used.some((member) =>
        cube.hierarchy.ancestors(member).some((above) => above !== member && all.has(above)),
      );
    };
    if (!cube.dimensions.some(isInherited)) return this.modules(cell, module, kinds);
    const covering = names.variable('covering');
    const steps = cube.dimensions.flatMap((dimension) => {
      const name = localName(cube.term(dimension.property));
      const own = names.variable(name);
      const above = isInherited(dimension) ? names.variable(`${name}_above`) : own;
      const between = above === own ? [] : this.ancestors(dimension, own, above);
      return [
        ...this.member(cell, dimension, own),
        ...between,
        ...this.member(covering, dimension, above),
      ];
    });
    return [...this.all(cell), ...steps, ...this.modules(covering, module, kinds)];
  }

  private ancestors({ used }: Dimension, member: string, above: string): Lines {
    const { hierarchy } = this.cube;
    const { path, links } = this.rollUp;
    if (used.every((id) => reach([id], ...links).length === hierarchy.ancestors(id).length))
      return [this.triple(member, path, above)];
    const pairs = Array.from(used).flatMap((id) =>
      Array.from(hierarchy.ancestors(id), (other) => [id, other].map(this.names.id)),
    );
    return values([member, above], pairs);
  }

  private statesModules(kind: ModuleKind): boolean {
    const { cube } = this;
    const { sources, targets } = this.stated(
      kind === 'asserted' ? ckr.hasAssertedModule : ckr.closureOf,
    );
    const cells = kind === 'asserted' ? sources : targets;
    const needed =
      kind === 'asserted' ? cube.cells : cube.inferred.graphs.filter((graph) => graph !== ABSENT);
    return cells.length === needed.length && cells.every((id) => cube.cellNamed(id) !== ABSENT);
  }
}
