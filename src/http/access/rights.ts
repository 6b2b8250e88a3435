/** Rights on datasets, written as `read`, `write:sales` or `admin:team-*`. */
import { QuadcubeError } from '../../runtime/errors.js';

/** Each includes those before it. */
const LEVELS = ['read', 'write', 'admin'] as const;

export type Right = (typeof LEVELS)[number];

interface Grant {
  right: Right;
  /** A dataset's name, in which `*` stands for any characters. */
  pattern: string;
}

const GRANT = /^(read|write|admin)(?::([A-Za-z0-9*][\w.*-]*))?$/;

/** Rights go by name alone, so asking for one tells nothing of which datasets exist. */
export class Rights {
  private constructor(private readonly grants: Grant[]) {}

  /** `owner` is what an error calls the list. */
  static parse(texts: unknown, owner = 'rights'): Rights {
    const forms = 'read, write or admin, alone or with datasets, as in read:sales or write:team-*';
    const list: unknown = typeof texts === 'string' ? texts.split(/[\s,]+/).filter(Boolean) : texts;
    if (!Array.isArray(list))
      throw new QuadcubeError('invalid', `${owner} must be a list. A right is ${forms}.`);
    if (list.length === 1 && list[0] === 'none') return new Rights([]);
    const grants = list.map((text: unknown) => {
      const [, right, pattern = '*'] = (typeof text === 'string' && GRANT.exec(text)) || [];
      if (right) return { right: right as Right, pattern: pattern.replace(/\*+/g, '*') };
      const problem = `${owner}: ${JSON.stringify(text)} is no right.`;
      throw new QuadcubeError('invalid', `${problem} A right is ${forms}.`);
    });
    return new Rights(grants);
  }

  has(right: Right, dataset: string): boolean {
    return this.grants.some((grant) => includes(grant, right) && matches(grant.pattern, dataset));
  }

  hasOnSome(right: Right): boolean {
    return this.grants.some((grant) => includes(grant, right));
  }

  /** Also on the datasets that are yet to be made. */
  hasOnAll(right: Right): boolean {
    return this.grants.some((grant) => includes(grant, right) && grant.pattern === '*');
  }

  plus(other: Rights): Rights {
    return new Rights([...this.grants, ...other.grants]);
  }

  onlyReading(): Rights {
    return new Rights(this.grants.map(({ pattern }) => ({ right: 'read', pattern })));
  }

  toJSON(): string[] {
    return [...new Set(this.grants.map(({ right, pattern }) => `${right}:${pattern}`))];
  }

  toString(): string {
    return this.toJSON().join(', ') || 'none';
  }
}

function includes(grant: Grant, right: Right): boolean {
  return LEVELS.indexOf(grant.right) >= LEVELS.indexOf(right);
}

/** Not by a regular expression, which would backtrack over a name that the client chooses. */
function matches(pattern: string, name: string): boolean {
  if (pattern === '*') return true;
  const [first, ...inner] = pattern.split('*');
  const last = inner.pop();
  if (last === undefined) return name === first;
  if (!name.startsWith(first)) return false;
  let end = first.length;
  for (const part of inner) {
    const start = name.indexOf(part, end);
    if (start < 0) return false;
    end = start + part.length;
  }
  return name.length - last.length >= end && name.endsWith(last);
}
