/** The header of a node or edge file: https://neo4j.com/docs/operations-manual/current/import/full-import/ */
import { QuadcubeError } from '../../runtime/errors.js';
import { excerpt } from '../read/document-terms.js';
import type { Element, NodeId } from './graph-builder.js';
import { ARRAY_DELIMITER, JSON_MARK, jsonItems, Key } from './keys.js';
import type { Names } from './names.js';
import { STRING, TYPE_NAMES, typeNamed } from './value-types.js';

/** The name under which Neo4j keeps the ids that we write. It is the node itself, not a property of it. */
export const ID_NAME = 'uri';

/** `name:type[](space){options}`, of which every part may be missing. */
const FIELD =
  /^([^]*?)(?:: {0,8}([^:(){}[\]\s]*)(\[\])? {0,8}(?:\(((?:[^()]|\([^()]*\))*)\))? {0,8}(?:\{([^{}]*)\})?)?$/;

/** Neo4j cuts whatever stands in parentheses out of a name. No IRI holds a `^`, so this escape is safe in one. */
export const escapeParentheses = (key: string): string =>
  key.replaceAll('(', '^28').replaceAll(')', '^29');

const unescapeParentheses = (key: string) =>
  key.includes(':') ? key.replaceAll('^28', '(').replaceAll('^29', ')') : key;

/** Neo4j also takes an id's space before its role, as in `id(Person):ID`. */
const SPACE_FIRST = /^([^()]*)(\([^()]*\))(:(?:START_|END_)?ID)(?= *(?:\{|$))/i;

export interface IdColumn extends Omit<NodeId, 'id'> {
  index: number;
  role: string;
}

export interface Header {
  /** Of a node its id, and of an edge those of its start and its end. */
  ids: IdColumn[];
  /** Each takes its column's cell, unless that is empty. */
  columns: ((element: Element, cell: string) => void)[];
}

const refusal = (problem: string) => new QuadcubeError('syntax', problem);

export function readHeader(fields: string[], names: Names): Header {
  const parts = fields.map((field) => FIELD.exec(field.trim().replace(SPACE_FIRST, '$1$3$2'))!);
  const roles = parts.map(([, , type = '']) => type.toUpperCase());
  const isEdges = roles.includes('START_ID') || roles.includes('END_ID');
  const ids = (isEdges ? ['START_ID', 'END_ID'] : ['ID']).map((role) => {
    const index = roles.indexOf(role);
    if (index < 0) throw refusal(`the header has no :${role} column`);
    if (index !== roles.lastIndexOf(role)) throw refusal(`the header has several :${role} columns`);
    return { index, role, space: parts[index][4] };
  });
  refuseMerging(parts.filter((_, i) => typeNamed(roles[i])));
  return { ids, columns: parts.map((field, i) => columnOf(field, roles[i], isEdges, names)) };
}

/**
 * Refuses columns that would become one property. Parentheses after a type mean nothing, so
 * `size:int(cm)` and `size:int(in)` would.
 */
function refuseMerging(properties: string[][]): void {
  const seen = new Map<string, string | undefined>();
  for (const [field, name, , , space] of properties) {
    if (seen.has(name) && seen.get(name) !== space) {
      const problem = `the column "${excerpt(field)}" has the name of an earlier one`;
      throw refusal(`${problem}. Put what tells them apart before the colon`);
    }
    seen.set(name, space);
  }
}

function columnOf(
  [field, name, typeName, brackets, , optionText]: string[],
  role: string,
  isEdges: boolean,
  names: Names,
): Header['columns'][number] {
  const quoted = `"${excerpt(field)}"`;
  const options = optionsOf(optionText, quoted);
  name = unescapeParentheses(name.trim());
  if (['IGNORE', 'START_ID', 'END_ID'].includes(role)) return () => {};
  if (role === 'ID') {
    const type = typeNamed(options.get('id-type') ?? '') ?? STRING;
    const key = name && name.toLowerCase() !== ID_NAME ? new Key(name, type, names) : undefined;
    return (element, cell) => {
      if (key) element.add(key, cell.trim());
      if (!isEdges) element.label(options.get('label') ?? '');
    };
  }
  if (role === (isEdges ? 'TYPE' : 'LABEL')) {
    return (element, cell) => {
      for (const label of isEdges ? [cell] : cell.split(ARRAY_DELIMITER)) element.label(label);
    };
  }
  if (role === 'TYPE' || role === 'LABEL')
    throw refusal(`the column ${quoted} has no place in a file of ${isEdges ? 'edges' : 'nodes'}`);

  const type = typeName ? typeNamed(typeName) : STRING;
  if (!type) {
    const advice = `Add ":string", or end it in one of ${TYPE_NAMES.join(', ')}`;
    throw refusal(`the column ${quoted} has the unknown type "${excerpt(typeName)}". ${advice}`);
  }
  if (name === '') return refuseUnnamed;
  if (isEdges && name.toLowerCase() === 'graph' && type === STRING && !brackets)
    return (element, cell) => (element.graph = cell.trim());

  const isJson = !brackets && type === STRING && name.endsWith(JSON_MARK);
  const key = new Key(isJson ? name.slice(0, -JSON_MARK.length) : name, type, names);
  return (element, cell) => {
    const texts = isJson ? jsonItems(cell) : brackets ? cell.split(ARRAY_DELIMITER) : [cell];
    for (const text of texts) element.add(key, text);
  };
}

export function refuseUnnamed(_: Element, cell: string): void {
  if (cell.trim() === '') return;
  const advice = 'Name the column, or put quotes round a value that holds the delimiter';
  throw refusal(`"${excerpt(cell)}" stands in a column that the header does not name. ${advice}`);
}

/**
 * The options of a column. An unknown one is refused: it could change what the values mean, as a time
 * zone does.
 */
function optionsOf(text: string | undefined, column: string): Map<string, string> {
  const options = new Map<string, string>();
  for (const option of text?.trim() ? text.split(',') : []) {
    const [name, ...value] = option.split(':').map((part) => part.replace(/['"]/g, '').trim());
    if (!/^(label|id-type)$/i.test(name))
      throw refusal(`the option "${excerpt(name)}" of the column ${column} is not supported`);
    options.set(name.toLowerCase(), value.join(':'));
  }
  return options;
}
