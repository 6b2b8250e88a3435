/** Turtle, and TriG where there are named graphs: https://www.w3.org/TR/trig/ */
import { viewOf } from '../../runtime/arrays/bytes.js';
import { scratchIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermText } from '../../store/dictionary/term-text.js';
import { Byte } from '../byte-classes.js';
import { ByteWriter, Piece } from './byte-writer.js';
import type { NestedSyntax, Page } from './descriptions.js';
import { TurtleTerms } from './turtle-terms.js';

function layoutAt(indent: string) {
  return {
    subject: new Piece(indent),
    predicate: new Piece(` ;\n${indent}  `),
    object: new Piece(`,\n${indent}    `),
  };
}

const TOP_LEVEL = layoutAt('');
const IN_GRAPH = layoutAt('  ');
const TYPE = new Piece('a');
const COMMA = new Piece(', ');
const DOT = new Piece(' .\n');
const GRAPH = new Piece(' {\n');
const GRAPH_END = new Piece('}\n');
const MOST_OBJECTS_IN_LINE = 3;
const RECENT_TERMS = 256;

export class TurtleSyntax implements NestedSyntax {
  /** A page waits here, so that the prefixes it turns out to use can be declared before it. */
  private readonly body = new ByteWriter();
  private readonly text: TermText;
  private readonly terms: TurtleTerms;
  /** An id and its start and end in `body`, at the id's low bits. Predicates and classes recur, and are spelled once a page. */
  private readonly recent = scratchIds(3 * RECENT_TERMS);
  private layout = TOP_LEVEL;
  private isAfterStatement = false;
  private isFirstPage = true;

  constructor(
    dictionary: Dictionary,
    private readonly out: ByteWriter,
    prefixes: Record<string, string>,
  ) {
    this.text = new TermText(dictionary);
    this.terms = new TurtleTerms(prefixes);
  }

  openGraph(graph: number): void {
    this.startStatement(graph);
    this.body.piece(GRAPH);
    this.layout = IN_GRAPH;
    this.isAfterStatement = false;
  }

  openSubject(subject: number): void {
    this.startStatement(subject);
    this.body.byte(Byte.Space);
  }

  property(
    { predicates, objects, type }: Page,
    start: number,
    end: number,
    isFirst: boolean,
  ): void {
    const { body, layout } = this;
    if (!isFirst) body.piece(layout.predicate);
    if (predicates[start] === type) body.piece(TYPE);
    else this.term(predicates[start]);
    body.byte(Byte.Space);
    for (let row = start; row < end; row++) {
      if (row > start) body.piece(end - start > MOST_OBJECTS_IN_LINE ? layout.object : COMMA);
      this.term(objects[row]);
    }
  }

  closeSubject(): void {
    this.body.piece(DOT);
    this.isAfterStatement = true;
  }

  closeGraph(): void {
    this.body.piece(GRAPH_END);
    this.layout = TOP_LEVEL;
  }

  closePage(): void {
    const declarations = this.terms.takeDeclarations();
    this.out.text((this.isFirstPage ? '' : '\n') + (declarations && `${declarations}\n`));
    const body = this.body.take();
    this.recent.fill(0);
    this.out.copy(viewOf(body), 0, body.length);
    this.isFirstPage = this.isAfterStatement = false;
  }

  private startStatement(id: number): void {
    if (this.isAfterStatement) this.body.byte(Byte.LineFeed);
    this.body.piece(this.layout.subject);
    this.term(id);
  }

  private term(id: number): void {
    const { body, recent } = this;
    const at = 3 * (id & (RECENT_TERMS - 1));
    if (recent[at] === id) return body.repeat(recent[at + 1], recent[at + 2]);
    recent[at] = id;
    recent[at + 1] = body.size;
    this.terms.write(this.text.seek(id), body);
    recent[at + 2] = body.size;
  }
}
