/** The properties of nodes or of edges, which both formats declare before the first of them: one for each predicate and datatype. */
import { readValue } from '../../../rdf/datatypes.js';
import { xsd } from '../../../rdf/vocabulary.js';
import type { GraphView, PropertyValue } from './graph-view.js';
import { ARRAY_DELIMITER, endsLikeSuffix, isJsonValue, suffixOf } from '../keys.js';
import { STRING, typesFor, type ValueType } from '../value-types.js';

/** What a format can hold. */
interface Syntax {
  types: ValueType[];
  hasJsonArrays?: boolean;
  /** The short names that its readers would take for something else. */
  unfitKey: RegExp;
}

/** A node or an edge. */
interface Owner {
  values: PropertyValue[];
}

export class Column {
  key = '';
  index = 0;
  /** Whether some owner has several values. */
  isArray = false;
  /** Whether a value could not be told from its neighbours in a delimited list. */
  defiesDelimiter = false;
  /** Whether a value is no number or boolean in JSON. */
  private defiesJson = false;
  /** The types that hold every value seen so far. */
  private fitting: ValueType[];

  constructor(
    readonly datatype: string,
    readonly language: string,
    private readonly syntax: Syntax,
  ) {
    this.fitting = typesFor(datatype, syntax.types);
  }

  get type(): ValueType {
    // APOC's importer fails on a string in a list of numbers.
    if (this.syntax.hasJsonArrays && this.isArray && this.defiesJson) return STRING;
    return this.fitting[0] ?? STRING;
  }

  admit(lexical: string): void {
    this.defiesDelimiter ||= lexical === '' || lexical.includes(ARRAY_DELIMITER);
    if (this.fitting.length === 0) return;
    const isValid = readValue(lexical, this.datatype) !== undefined;
    this.fitting = this.fitting.filter((type) => isValid && type.write(lexical) !== undefined);
    this.defiesJson ||= !isJsonValue(this.fitting[0]?.write(lexical) ?? '');
  }
}

export class Columns {
  /** In the order of their keys. */
  readonly all: Column[];
  /** By predicate, and then by language or datatype. */
  private readonly known = new Map<number, Map<string, Column>>();

  /** Reads all owners once. */
  constructor(
    view: GraphView,
    batches: Iterable<Owner[]>,
    private readonly syntax: Syntax,
  ) {
    for (const owners of batches) {
      for (const owner of owners) {
        for (const [column, lexicals] of this.group(owner)) {
          column.isArray ||= lexicals.length > 1;
          for (const lexical of lexicals) column.admit(lexical);
        }
      }
    }
    for (const [predicate, columns] of this.known) {
      const name = view.names.nameOf(view.snapshot.dictionary.term(predicate), syntax.unfitKey);
      giveKeys(name, [...columns.values()]);
    }
    this.all = [...this.known.values()].flatMap((columns) => [...columns.values()]);
    this.all.sort((a, b) => (a.key < b.key ? -1 : 1)).forEach((column, i) => (column.index = i));
  }

  /** The owner's values in each column that it has some in, as that column's type spells them. */
  *textsOf(owner: Owner): Generator<[Column, string[]]> {
    if (owner.values.length === 0) return;
    for (const [column, lexicals] of this.group(owner)) {
      yield [column, lexicals.map((lexical) => column.type.write(lexical)!)];
    }
  }

  private group({ values }: Owner): Map<Column, string[]> {
    const groups = new Map<Column, string[]>();
    for (const value of values) {
      const column = this.columnOf(value);
      if (!groups.get(column)?.push(value.lexical)) groups.set(column, [value.lexical]);
    }
    return groups;
  }

  private columnOf({ predicate, language, datatype }: PropertyValue): Column {
    let columns = this.known.get(predicate);
    if (!columns) this.known.set(predicate, (columns = new Map<string, Column>()));
    let column = columns.get(language || datatype);
    if (!column)
      columns.set(language || datatype, (column = new Column(datatype, language, this.syntax)));
    return column;
  }
}

/** One column of a predicate may go without a suffix, if its type tells its datatype. Strings have first claim. */
function giveKeys(name: string, columns: Column[]): void {
  const plain = columns.filter(({ datatype, type }) => datatype === type.datatype);
  const bare =
    plain.length === 1 ? plain[0] : plain.find(({ datatype }) => datatype === xsd.string);
  for (const column of columns) {
    const isBare = column === bare && !endsLikeSuffix(name);
    column.key = isBare ? name : name + suffixOf(column.datatype, column.language);
  }
}
