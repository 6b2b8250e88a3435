/** Gives tables that a dataset holds another key, label or links, as if they had been loaded so. */
import { iri, literal } from '../../../rdf/term.js';
import { rdfs } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import { checkBudget } from '../../../runtime/budget.js';
import { IdList, mapIds, sequence } from '../../../runtime/memory/buffers.js';
import type { FragmentBuilder } from '../../../store/change/fragment.js';
import { GraphScope } from '../../../store/quads/graph-scope.js';
import { matchQuads } from '../../../store/match/match.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { ABSENT, TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import {
  columnNamed,
  storedTables,
  type ColumnDescription,
  type TableDescription,
} from '../description.js';
import { textAt, type Column } from '../table.js';
import { cellText, heldNodes } from './held/held-table.js';
import { IdMap } from './id-map.js';
import { keyTexts, packTexts } from './key-texts.js';
import { countUses, keyTypeOf, removeStatedKeys, stateKeys } from './link-targets.js';
import { missingKey } from './messages.js';
import { rowNamespaceOf } from './names.js';
import { newlyMissing, refuseNumbersAsText } from './held/newly-missing.js';
import { renameRows } from './rename-rows.js';
import { graphOfDescription, textOfDescription, writeDescription } from './schema-triples.js';
import { keyedNodesOf, literalsOf } from './table-terms.js';

/** `wanted` may include tables that are yet to be loaded, as the targets of links. */
export function changeTables(
  snapshot: Snapshot,
  builder: FragmentBuilder,
  wanted: TableDescription[],
): Warning[] {
  return new TableChange(snapshot, builder, wanted).run();
}

class TableChange {
  private readonly before: Map<string | undefined, TableDescription>;
  private readonly after: Map<string | undefined, TableDescription>;
  private readonly nodes = new IdMap();
  /** By predicate. */
  private readonly objects = new Map<number, IdMap>();
  /** Pairs of a row and a label that it loses. */
  private readonly labels = new TupleIndex(2);

  constructor(
    private readonly snapshot: Snapshot,
    private readonly builder: FragmentBuilder,
    wanted: TableDescription[],
  ) {
    this.before = new Map(storedTables(snapshot).map((table) => [table.name, table]));
    this.after = new Map([...this.before, ...wanted.map((table) => [table.name, table] as const)]);
  }

  run(): Warning[] {
    const { snapshot, builder } = this;
    const pairs = [...this.before.values()].map((old) => [old, this.after.get(old.name)!]);
    const changed = pairs.filter(
      ([old, table]) => textOfDescription(old) !== textOfDescription(table),
    );
    // The tables whose keys change, or which gain or lose a link to them.
    const targets = new Set<string | undefined>();
    for (const [old, table] of changed) {
      writeDescription(snapshot, builder, table);
      if (old.key !== table.key) {
        renameRows(snapshot, builder.dictionary, [old, table], this.nodes);
        targets.add(table.name);
      }
      old.columns.forEach((column, i) => {
        const { link } = table.columns[i];
        if (link !== column.link || newlyMissing(old, table, column.header))
          targets.add(link).add(column.link);
      });
    }
    targets.delete(undefined);
    const starts = [...this.before.values()]
      .filter(({ name }) => targets.has(name))
      .map((table) => `<${rowNamespaceOf(table)}`);
    if (starts.length > 0)
      removeStatedKeys(snapshot, builder, (node) =>
        starts.some((start) => snapshot.dictionary.term(node).startsWith(start)),
      );

    const warnings: Warning[] = [];
    for (const [old, table] of pairs) {
      old.columns.forEach((column, i) => {
        const isLinked = targets.has(column.link) || targets.has(table.columns[i].link);
        if (isLinked || newlyMissing(old, table, column.header))
          warnings.push(...this.mapValues(old, table, i));
      });
      this.relabel(old, table);
    }
    this.rewrite();
    return warnings;
  }

  private *triplesOf(predicates: number) {
    if (predicates === 0) return;
    const wanted = { subjects: true, objects: true, graphs: true };
    for (const found of matchQuads(
      this.snapshot.tensor,
      { size: 1, predicates },
      GraphScope.ALL,
      wanted,
    )) {
      checkBudget();
      yield found;
    }
  }

  /** All objects of the column's property, with a row for each triple. */
  private objectsOf({
    header,
    property,
    type,
    link,
  }: ColumnDescription): Column & { ids: Uint32Array } {
    const { dictionary } = this.snapshot;
    const [distinct, triples, codes] = [new TupleIndex(), new TupleIndex(2), new IdList()];
    for (const { subjects, objects, size } of this.triplesOf(dictionary.find(iri(property)))) {
      // A fact that lies in several cells counts once.
      triples.addAll([subjects, objects], size).forEach((number, i) => {
        if (number === codes.length) codes.push(distinct.add(objects[i]) + 1);
      });
    }
    const ids = distinct.column();
    const target = this.before.get(link);
    const values = packTexts(ids.length, (code) =>
      cellText(dictionary.term(ids[code - 1]), target),
    );
    return { header, type, values, codes: codes.view(), ids };
  }

  private mapValues(old: TableDescription, table: TableDescription, index: number): Warning[] {
    const { snapshot, builder } = this;
    const { header, property, type, link } = table.columns[index];
    const column = this.objectsOf(old.columns[index]);
    const target = this.after.get(link);
    const keys = keyTexts(column, target && keyTypeOf(target));
    const termOf = target
      ? keyedNodesOf(builder.dictionary, target, keys)
      : literalsOf(builder.dictionary, column.values, type);
    const isMissing = newlyMissing(old, table, header);
    const uses = countUses(column);
    const map = new IdMap();
    column.ids.forEach((id, i) => {
      if (isMissing?.(textAt(column.values, i + 1))) uses[i + 1] = 0;
      map.set(id, uses[i + 1] === 0 ? 0 : termOf(i + 1));
    });
    this.objects.set(snapshot.dictionary.find(iri(property)), map);
    if (header === table.key && uses.includes(0, 1)) throw missingKey(table);
    if (!target && type === 'string') refuseNumbersAsText(table, column, uses);
    if (!target) return [];
    const rows = TupleIndex.of(mapIds(heldNodes(snapshot, target), (node) => this.nodes.get(node)));
    const graph = graphOfDescription(snapshot, old);
    return stateKeys(builder, { table, header, target, keys, uses }, rows, graph);
  }

  private relabel(old: TableDescription, table: TableDescription): void {
    const isMissing = table.label === undefined ? undefined : newlyMissing(old, table, table.label);
    if (old.label === table.label && !isMissing) return;
    const { dictionary, added } = this.builder;
    const label = dictionary.intern(iri(rdfs.label));
    const eachLabel = (
      header: string | undefined,
      visit: (row: number, text: string, graph: number) => void,
    ) => {
      const column = columnNamed(old, header);
      if (!column) return;
      const target = this.before.get(column.link);
      for (const { subjects, objects, graphs } of this.triplesOf(
        dictionary.find(iri(column.property)),
      ))
        subjects.forEach((row, i) =>
          visit(row, cellText(dictionary.term(objects[i]), target), graphs[i]),
        );
    };
    const pair = [sequence(1), sequence(1)];
    eachLabel(old.label, (row, text) => {
      [pair[0][0], pair[1][0]] = [row, dictionary.find(literal(text))];
      this.labels.addRow(pair, 0);
    });
    eachLabel(table.label, (row, text, graph) => {
      if (!isMissing?.(text))
        added.push(this.nodes.get(row), label, dictionary.intern(literal(text)), graph);
    });
  }

  /** A renamed row keeps all that was said of it, by whomever. */
  private rewrite(): void {
    const { nodes, snapshot } = this;
    const { added, removed } = this.builder;
    const label = this.labels.size > 0 ? snapshot.dictionary.find(iri(rdfs.label)) : 0;
    const predicates =
      nodes.size > 0 ? snapshot.tensor.predicates : [...this.objects.keys(), label];
    for (const predicate of predicates) {
      const values = this.objects.get(predicate) ?? nodes;
      for (const { subjects, objects, graphs, size } of this.triplesOf(predicate)) {
        const lost =
          predicate === label ? this.labels.findAll([subjects, objects], size) : undefined;
        for (let i = 0; i < size; i++) {
          const subject = nodes.get(subjects[i]);
          const object = lost && lost[i] !== ABSENT ? 0 : values.get(objects[i]);
          if (subject === subjects[i] && object === objects[i]) continue;
          removed.push(subjects[i], predicate, objects[i], graphs[i]);
          if (object !== 0) added.push(subject, predicate, object, graphs[i]);
        }
      }
    }
  }
}
