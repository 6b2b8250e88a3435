/** The pieces of a query's text. None of them looks inside what it is given. */
import { QuadcubeError } from '../../runtime/errors.js';

export type Lines = string[];

const WIDTH = 96;

/** An error. Beside aggregates, a variable that nothing binds is not allowed. */
export const NO_VALUE = '1/0';

export const indent = (lines: Lines): Lines => lines.map((line) => `  ${line}`);

/** Braces after a keyword, which may be empty. */
export function block(keyword: string, lines: Lines): Lines {
  const head = `${keyword} {`.trimStart();
  const isShort = lines.length === 1 && lines[0].length < WIDTH && !lines[0].startsWith('#');
  return isShort ? [`${head} ${lines[0].replace(/ \.$/, '')} }`] : [head, ...indent(lines), '}'];
}

export const optional = (lines: Lines): Lines => block('OPTIONAL', lines);

export const union = (branches: Lines[]): Lines =>
  branches.length === 1
    ? branches[0]
    : branches.flatMap((lines, i) => block(i > 0 ? 'UNION' : '', lines));

export const bind = (expression: string, variable: string): string =>
  `BIND(${expression} AS ${variable})`;

/** One triple pattern in a named graph or, without one, in the default graph. */
export const inGraph = (graph: string | undefined, triple: string): string =>
  graph ? `GRAPH ${graph} { ${triple} . }` : `${triple} .`;

/** Neighbours from `inGraph` with one graph become one block. */
export function joinGraphs(lines: Lines): Lines {
  const parts = lines.map((line) => /^( *)GRAPH (\S+) \{ (.*) \. \}$/s.exec(line));
  const isLike = (a: number, b: number) =>
    parts[a]![1] === parts[b]?.[1] && parts[a]![2] === parts[b]?.[2];
  return lines.flatMap((line, i) => {
    if (!parts[i]) return line.replace(/ \. \}( \})*$/, (end) => end.slice(2));
    const [, margin, graph, triple] = parts[i];
    const [isFirst, isLast] = [!isLike(i, i - 1), !isLike(i, i + 1)];
    if (isFirst && isLast) return `${margin}GRAPH ${graph} { ${triple} }`;
    return [
      ...(isFirst ? [`${margin}GRAPH ${graph} {`] : []),
      `${margin}  ${triple} .`,
      ...(isLast ? [`${margin}}`] : []),
    ];
  });
}

/** As many words to a line as fit. */
function fill(words: string[]): Lines {
  const lines: Lines = [];
  for (const word of words) {
    if (lines.length > 0 && lines.at(-1)!.length + word.length < WIDTH)
      lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

export function clause(keyword: string, words: string[]): Lines {
  if (words.length === 0) return [];
  const [first, ...rest] = fill([`${keyword} ${words[0]}`, ...words.slice(1)]);
  return [first, ...indent(rest)];
}

export function values(variables: string[], rows: string[][]): Lines {
  const tuple = (words: string[]) => (variables.length === 1 ? words[0] : `(${words.join(' ')})`);
  return block(`VALUES ${tuple(variables)}`, fill(rows.map(tuple)));
}

export interface Select {
  columns: string[];
  where: Lines;
  distinct?: boolean;
  groups?: string[];
  having?: string[];
  order?: string[];
  limit?: number;
  offset?: number;
}

export function select({
  columns,
  where,
  distinct,
  groups = [],
  having = [],
  order = [],
  limit,
  offset,
}: Select): Lines {
  return [
    ...clause(distinct ? 'SELECT DISTINCT' : 'SELECT', columns),
    ...block('WHERE', where),
    ...clause('GROUP BY', groups),
    ...clause(
      'HAVING',
      having.map((condition) => `(${condition})`),
    ),
    ...clause('ORDER BY', order),
    ...(limit === undefined ? [] : [`LIMIT ${limit}`]),
    ...(offset ? [`OFFSET ${offset}`] : []),
  ];
}

export const subquery = (parts: Select): Lines => block('', select(parts));

/** Each binding of the variables once. What is no variable is left out. */
export function distinct(operands: string[], where: Lines): Lines {
  const columns = [...new Set(operands.filter((operand) => operand[0] === '?'))];
  return columns.length > 0
    ? subquery({ columns, where, distinct: true })
    : block('', block('FILTER EXISTS', where));
}

export const inexpressible = (reason: string): QuadcubeError =>
  new QuadcubeError('unsupported', `No plain SPARQL query has this table's answer: ${reason}.`);
