/** SPARQL Update text to operations. */
import type * as Tree from '@traqula/rules-sparql-1-1';
import type { Term } from '../../rdf/term.js';
import { variablesAmong, type Pattern, type Select } from './algebra.js';
import { checkDepth } from './parse/depth.js';
import { readSource, reject, updateTree } from './parse/parser.js';
import { Prologue, type ParseOptions } from './prologue.js';
import { asWritten, Translation, writtenLabel } from './translate/scope.js';
import { translateGroup } from './translate/translate-pattern.js';
import { checkSubjects, forEachTriple, translateTemplate } from './translate/triples.js';
import type { Modify, QuadTemplate, UpdateOperation } from './update.js';

const NAME = 'the update';

type Check = (node: Tree.TermBlank | Tree.TermVariable) => void;

const noBlankNodes: Check = (node) => {
  if (node.subType === 'blankNode') reject('a blank node cannot stand in what is deleted', node);
};

const triplesOf = (block: Tree.Quads) => (block.type === 'graph' ? block.triples : block);

function translateQuads(
  blocks: Tree.Quads[],
  prologue: Prologue,
  check?: Check,
  defaultGraph?: Term,
): QuadTemplate[] {
  const graphOf = (name: Tree.GraphQuads['graph']) => {
    if (name.subType === 'namedNode') return prologue.term(name);
    check?.(name);
    return asWritten(name.value);
  };
  return blocks.flatMap((block) => {
    const graph = block.type === 'graph' ? graphOf(block.graph) : defaultGraph;
    const triples = translateTemplate(triplesOf(block), prologue, check);
    return graph ? triples.map((triple) => ({ ...triple, graph })) : triples;
  });
}

function translateData(
  blocks: Tree.Quads[],
  prologue: Prologue,
  checkBlank: (node: Tree.TermBlank) => void,
) {
  for (const block of blocks) {
    forEachTriple(triplesOf(block).triples, (subject, _, object) => checkSubjects(subject, object));
  }
  return translateQuads(blocks, prologue, (node) => {
    if (node.subType === 'variable') reject('a variable cannot stand in DATA', node);
    checkBlank(node);
  });
}

function project(input: Pattern, templates: QuadTemplate[]): Select {
  checkDepth(input, NAME);
  const operands = templates.flatMap((q) => [q.subject, q.predicate, q.object, q.graph ?? '']);
  const variables = [...new Set(variablesAmong(operands))];
  return { type: 'select', input, order: [], variables, distinct: false, offset: 0 };
}

function translateDeleteWhere(blocks: Tree.Quads[], translation: Translation): Modify {
  const quads = translateQuads(blocks, translation.prologue, noBlankNodes);
  const elements = blocks.map((block): Tree.Pattern => {
    if (block.type !== 'graph') return block;
    const { loc, graph: name, triples } = block;
    return { type: 'pattern', subType: 'graph', loc, name, patterns: [triples] };
  });
  const where = translateGroup(elements, { translation, variable: asWritten });
  return { type: 'modify', delete: quads, insert: [], pattern: project(where, quads) };
}

function translateModify(node: Tree.UpdateOperationModify, translation: Translation): Modify {
  const { prologue } = translation;
  const graph = node.graph && prologue.term(node.graph);
  const deleted = translateQuads(node.delete, prologue, noBlankNodes, graph);
  const inserted = translateQuads(node.insert, prologue, undefined, graph);
  const dataset = prologue.dataset(node.from);
  const where = translateGroup(node.where.patterns, { translation, variable: asWritten });
  return {
    type: 'modify',
    delete: deleted,
    insert: inserted,
    pattern: project(where, [...deleted, ...inserted]),
    ...(dataset && { dataset }),
    ...(graph && { with: graph }),
  };
}

/** `labelOwners` holds the INSERT DATA operation that each blank node label first stood in. */
function translateOperation(
  node: Tree.UpdateOperation,
  translation: Translation,
  labelOwners: Map<string, object>,
): UpdateOperation {
  const { prologue } = translation;
  const graph = (reference?: Tree.GraphRef) =>
    reference?.subType === 'specific'
      ? prologue.term(reference.graph)
      : (reference?.subType ?? 'default');
  const claimLabel = (blank: Tree.TermBlank) => {
    if ((labelOwners.get(blank.label) ?? node) !== node) {
      reject(`the blank node _:${writtenLabel(blank)} is used in two operations`, blank);
    }
    labelOwners.set(blank.label, node);
  };
  switch (node.subType) {
    case 'insertdata':
      return { type: 'insert-data', quads: translateData(node.data, prologue, claimLabel) };
    case 'deletedata':
      return { type: 'delete-data', quads: translateData(node.data, prologue, noBlankNodes) };
    case 'deletewhere':
      return translateDeleteWhere(node.data, translation);
    case 'modify':
      return translateModify(node, translation);
    case 'create':
      return { type: 'create', silent: node.silent, graph: graph(node.destination) };
    case 'clear':
    case 'drop':
      return { type: node.subType, silent: node.silent, target: graph(node.destination) };
    default: {
      const source = node.subType === 'load' ? prologue.term(node.source) : graph(node.source);
      const destination = graph(node.destination);
      return { type: node.subType, silent: node.silent, source, destination };
    }
  }
}

export function parseUpdate(update: string, options: ParseOptions = {}): UpdateOperation[] {
  return readSource(update, NAME, (text) => {
    const prologue = new Prologue(options);
    const labelOwners = new Map<string, object>();
    return updateTree(text).updates.flatMap(({ context, operation }) => {
      prologue.declare(context);
      if (!operation) return [];
      const translation = new Translation(text, prologue, translateGroup);
      const translated = translateOperation(operation, translation, labelOwners);
      return { ...translated, ...prologue.takeWarnings() };
    });
  });
}
