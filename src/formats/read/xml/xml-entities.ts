/** The entities of a DOCTYPE's internal subset: https://www.w3.org/TR/xml/#sec-entity-decl */
import { QuadcubeError } from '../../../runtime/errors.js';
import type { Limits } from '../limits.js';

const DECLARATION =
  /<!--[^]*?(?:-->|$)|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;
const CHARACTER = /&#(?:x([\da-fA-F]+)|(\d+));/g;
const REFERENCE = /&([^\s&;]+);/g;
const PREDEFINED = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export class XmlEntities {
  /** Replacement texts. An external entity has none, as it is never fetched. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanded = new Map(Object.entries(PREDEFINED));
  private readonly open = new Set<string>();

  constructor(private readonly limits: Limits) {}

  /** Returns the names declared, other than XML's predefined ones. */
  declare(doctype: string): string[] {
    for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
      if (!name || this.declared.has(name) || this.expanded.has(name)) continue;
      const value = (double ?? single) as string | undefined;
      this.declared.set(name, value && replaceCharacters(value));
    }
    return [...this.declared.keys()];
  }

  /** Every use counts towards the limit, and does so before its text is put anywhere. */
  use(name: string): string {
    const text = this.expanded.get(name) ?? this.expand(name);
    this.limits.expand(text.length);
    return text;
  }

  private expand(name: string): string {
    const refusal = (reason: string) =>
      new QuadcubeError('syntax', `the entity &${name}; ${reason}`);
    const value = this.declared.get(name);
    if (!this.declared.has(name)) throw refusal('is not declared');
    if (value === undefined) throw refusal('is external, and nothing outside the document is read');
    if (value.includes('<')) throw refusal('holds markup, which is not supported');
    if (this.open.has(name)) throw refusal('refers to itself');
    this.limits.check('maxNesting', this.open.add(name).size);
    let length = 0;
    try {
      const text = value.replace(REFERENCE, (reference, inner: string) => {
        const part = inner[0] === '#' ? replaceCharacters(reference) : this.use(inner);
        this.limits.check('maxTermLength', (length += part.length));
        return part;
      });
      this.expanded.set(name, text);
      return text;
    } finally {
      this.open.delete(name);
    }
  }
}

function replaceCharacters(text: string): string {
  return text.replace(CHARACTER, (reference, hex?: string, decimal?: string) => {
    const code = hex ? parseInt(hex, 16) : Number(decimal);
    if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
    throw new QuadcubeError('syntax', `${reference} is not a character`);
  });
}
