/** A definition with a reason for each part, and its text. */
import { Document, Pair, YAMLMap, isMap, isSeq, visit, type Node } from 'yaml';
import type { Warning } from '../../rdf/warnings.js';
import { readDefinition } from '../definition/read.js';
import type {
  Definition,
  DimensionDefinition,
  MeasureDefinition,
  TableDefinition,
} from '../definition/schema.js';
import { quoted } from './names.js';
import { previewOf, type TablePreview } from './preview.js';
import type { Profile } from './profile.js';

export interface Suggestion {
  /** YAML, with the reasons in comments. */
  text: string;
  definition: Definition;
  warnings: Warning[];
  /** Only with the option `preview`: each table, or the facts of RDF. */
  tables?: TablePreview[];
  /** Likewise: whether the data is a cube already, as an export is. */
  holdsCube?: boolean;
}

export interface Guess<Value> {
  name: string;
  value: Value;
  why: string[];
}

export interface Omission {
  name: string;
  why: string;
}

export interface Draft {
  base?: string;
  prefixes?: Record<string, string>;
  tables?: Guess<TableDefinition>[];
  facts: Omit<Guess<Definition['facts']>, 'name'>;
  dimensions: Guess<DimensionDefinition>[];
  measures: Guess<MeasureDefinition>[];
  omitted: Omission[];
  warnings: Warning[];
  /** The rows that it is about, for a preview. */
  profiles: () => Profile[];
  holdsCube?: boolean;
}

/** All that could end a comment, or that YAML does not allow in one. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/gu;
const WIDTH = 96;

export function finishDraft(draft: Draft, preview = false): Suggestion {
  const document = new Document(new YAMLMap());
  const add = (map: YAMLMap, name: string, value: Node, why: string[] = []) => {
    const key = document.createNode(name);
    if (why.length > 0) key.commentBefore = comment(why);
    key.spaceBefore = map === document.contents && map.items.length > 0;
    map.add(new Pair(key, value));
  };
  const nodeOf = (value: unknown): Node => {
    const node = document.createNode(value, { aliasDuplicateObjects: false });
    visit(node, (_, part) => {
      if (isMap(part) || isSeq(part)) part.flow = JSON.stringify(part).length < 64;
    });
    return node;
  };
  const section = (name: string, guesses: Guess<unknown>[]) => {
    const map = new YAMLMap();
    for (const guess of guesses) add(map, guess.name, nodeOf(guess.value), guess.why);
    add(root, name, map);
  };

  const root = document.contents as YAMLMap;
  if (draft.base !== undefined) add(root, 'base', nodeOf(draft.base));
  if (draft.prefixes && Object.keys(draft.prefixes).length > 0)
    add(root, 'prefixes', document.createNode(draft.prefixes));
  if (draft.tables) section('tables', draft.tables);
  add(root, 'facts', nodeOf(draft.facts.value), draft.facts.why);
  section('dimensions', draft.dimensions);
  section('measures', draft.measures);
  document.commentBefore = comment([
    'A suggested cube. It runs as it is; the comments give the reason for each guess.',
  ]);
  if (draft.omitted.length > 0) document.comment = comment(listOmissions(draft.omitted));

  const text = document.toString({ lineWidth: 0 });
  const definition = readDefinition(text, 'The suggestion');
  // Users pass it on as a definition of their own, which has no such key.
  delete definition.origin;
  const suggestion = { text, definition, warnings: draft.warnings };
  if (!preview) return suggestion;
  const { profiles, holdsCube = false } = draft;
  return { ...suggestion, tables: profiles().map(previewOf), holdsCube };
}

function listOmissions(omitted: Omission[]): string[] {
  const byReason = new Map<string, string[]>();
  for (const { name, why } of omitted) {
    if (!byReason.has(why)) byReason.set(why, []);
    byReason.get(why)!.push(quoted(name));
  }
  return [
    'Left out. A table can still use any path from the facts in "by", "where" and "of".',
    ...[...byReason].map(([why, names]) => `- ${names.join(', ')}: ${why}.`),
  ];
}

function comment(paragraphs: string[]): string {
  const escape = (character: string) =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return paragraphs
    .flatMap((paragraph) => wrap(paragraph.replace(UNPRINTABLE, escape)))
    .map((line) => ` ${line}`)
    .join('\n');
}

function wrap(paragraph: string): string[] {
  const lines: string[] = [];
  for (const word of paragraph.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WIDTH)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(last !== undefined && paragraph.startsWith('- ') ? `  ${word}` : word);
  }
  return lines;
}
