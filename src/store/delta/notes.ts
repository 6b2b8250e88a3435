/**
 * What a change sets besides quads. A delta holds its notes as lines of JSON in shared memory, so a
 * message costs the same however many there are, and each thread reads each line once.
 */
import type { Term } from '../../rdf/term.js';
import type { StoredSettings } from '../dataset-settings.js';
import { graphSetOf, type GraphSet } from '../empty-graphs.js';

export interface Notes {
  addEmptyGraphs?: Term[];
  removeEmptyGraphs?: Term[];
  /** Those that are new, or mean something else now. */
  addPrefixes?: Record<string, string>;
  settings?: StoredSettings;
}

/** The fields of a snapshot that notes change. */
export interface Noted {
  /** Named graphs that exist though they have no quads. */
  emptyGraphs: Term[];
  /** The prefixes seen in loaded files. */
  prefixes: Record<string, string>;
  settings?: StoredSettings;
}

/** A state's fields, each of which is put together only when it is asked for whole. */
export interface NotedState {
  emptyGraphs: GraphSet;
  prefix(name: string): string | undefined;
  prefixes(): Record<string, string>;
  settings: StoredSettings | undefined;
}

const LINE_FEED = 10;

/** Each key's values, and for each the end of the line that gave it. */
class Revisions<Value> {
  private readonly byKey = new Map<string, { end: number; value: Value }[]>();

  set(key: string, end: number, value: Value): void {
    const revisions = this.byKey.get(key) ?? [];
    revisions.push({ end, value });
    this.byKey.set(key, revisions);
  }

  get(key: string, end: number): Value | undefined {
    return this.byKey.get(key)?.findLast((revision) => revision.end <= end)?.value;
  }

  *entries(end: number): Generator<[string, Value]> {
    for (const key of this.byKey.keys()) {
      const value = this.get(key, end);
      if (value !== undefined) yield [key, value];
    }
  }
}

/** What holds after a line. */
interface Summary {
  emptyGraphs: number;
  /** The end of the last line with a prefix. */
  prefixesEnd: number;
  settings: StoredSettings | undefined;
}

/** One thread's reading of the notes of one delta. It answers for each state of that delta. */
export class NoteReader {
  private readonly isEmpty = new Revisions<boolean>();
  private readonly namespaces = new Revisions<string>();
  private readonly summaries = new Map<number, Summary>();
  private readonly stored: GraphSet;
  private end = 0;
  /** Only the last that was asked for is kept: those of all states would take quadratic memory. */
  private whole: { end: number; prefixes: Record<string, string> };

  constructor(private readonly base: Noted) {
    const { emptyGraphs, prefixes, settings } = base;
    this.stored = graphSetOf(emptyGraphs);
    this.summaries.set(0, { emptyGraphs: emptyGraphs.length, prefixesEnd: 0, settings });
    this.whole = { end: 0, prefixes };
  }

  after(lines: Uint8Array): NotedState {
    const { buffer, byteOffset, length: end } = lines;
    const text = Buffer.from(buffer, byteOffset, end);
    while (this.end < end) {
      const lineEnd = text.indexOf(LINE_FEED, this.end) + 1;
      this.take(JSON.parse(text.toString('utf8', this.end, lineEnd)) as Notes, lineEnd);
    }
    const { emptyGraphs: size, prefixesEnd, settings } = this.summaries.get(end)!;
    return {
      emptyGraphs: {
        size,
        has: (name) => this.has(name, end),
        [Symbol.iterator]: () => this.graphs(end),
      },
      prefix: (name) => this.namespaces.get(name, end) ?? prefixIn(this.base.prefixes, name),
      prefixes: () => this.prefixes(prefixesEnd),
      settings,
    };
  }

  private take(notes: Notes, end: number): void {
    const summary = { ...this.summaries.get(this.end)! };
    const mark = (name: Term, isEmpty: boolean) => {
      if (this.has(name, end) === isEmpty) return;
      this.isEmpty.set(name, end, isEmpty);
      summary.emptyGraphs += isEmpty ? 1 : -1;
    };
    for (const name of notes.removeEmptyGraphs ?? []) mark(name, false);
    for (const name of notes.addEmptyGraphs ?? []) mark(name, true);
    for (const [name, namespace] of Object.entries(notes.addPrefixes ?? {})) {
      this.namespaces.set(name, end, namespace);
      summary.prefixesEnd = end;
    }
    summary.settings = notes.settings ?? summary.settings;
    this.summaries.set(end, summary);
    this.end = end;
  }

  private has(name: Term, end: number): boolean {
    return this.isEmpty.get(name, end) ?? this.stored.has(name);
  }

  private *graphs(end: number): Generator<Term> {
    for (const name of this.stored) if (this.isEmpty.get(name, end) ?? true) yield name;
    for (const [name, isEmpty] of this.isEmpty.entries(end))
      if (isEmpty && !this.stored.has(name)) yield name;
  }

  private prefixes(end: number): Record<string, string> {
    if (this.whole.end !== end) {
      const added = Object.fromEntries(this.namespaces.entries(end));
      this.whole = { end, prefixes: { ...this.base.prefixes, ...added } };
    }
    return this.whole.prefixes;
  }
}

export function prefixIn(prefixes: Record<string, string>, name: string): string | undefined {
  return Object.hasOwn(prefixes, name) ? prefixes[name] : undefined;
}
