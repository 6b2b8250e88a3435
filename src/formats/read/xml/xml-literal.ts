import { escapeAttribute, escapeText } from '../../xml-text.js';

interface XmlName {
  name: string;
  prefix: string;
  local: string;
  uri: string;
}

export interface XmlAttribute extends XmlName {
  value: string;
}

export interface XmlTag extends XmlName {
  attributes: Record<string, XmlAttribute>;
  /** The namespaces that it declares, by prefix. */
  ns: Record<string, string>;
}

const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** The content of a `parseType="Literal"` element, in https://www.w3.org/TR/xml-exc-c14n/ form. */
export class XmlLiteral {
  value = '';
  /** Each with the namespaces that are declared for it, by prefix. */
  private readonly open: { name: string; declared: Map<string, string> }[] = [];

  get depth(): number {
    return this.open.length;
  }

  openTag(tag: XmlTag): void {
    const attributes = Object.values(tag.attributes)
      .filter(({ name, prefix }) => name !== 'xmlns' && prefix !== 'xmlns')
      .sort((a, b) => compare(a.uri, b.uri) || compare(a.local, b.local));
    const declared = new Map(this.open.at(-1)?.declared);
    const names = [tag, ...attributes.filter(({ prefix }) => prefix)];
    this.value += `<${tag.name}`;
    for (const { prefix, uri } of names.sort((a, b) => compare(a.prefix, b.prefix))) {
      if (prefix === 'xml' || (declared.get(prefix) ?? '') === uri) continue;
      declared.set(prefix, uri);
      this.value += ` xmlns${prefix && ':'}${prefix}="${escapeAttribute(uri)}"`;
    }
    for (const { name, value } of attributes) this.value += ` ${name}="${escapeAttribute(value)}"`;
    this.value += '>';
    this.open.push({ name: tag.name, declared });
  }

  closeTag(): void {
    this.value += `</${this.open.pop()!.name}>`;
  }

  markup(markup: string): void {
    this.value += markup;
  }

  text(text: string): void {
    this.value += escapeText(text);
  }
}
