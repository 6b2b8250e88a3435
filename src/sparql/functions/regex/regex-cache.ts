import { compileRegex, type XPathRegex } from './compile.js';

/** The most patterns that are kept. They may come from the data, so there may be any number of them. */
const MAX_PATTERNS = 1000;

/** Compiles a pattern once, also if it proves invalid. */
export class RegexCache {
  private readonly byFlags = new Map<string, Map<string, XPathRegex | undefined>>();
  private size = 0;

  get(pattern: string, flags: string): XPathRegex | undefined {
    const known = this.byFlags.get(flags);
    const cached = known?.get(pattern);
    if (cached || known?.has(pattern)) return cached;

    if (++this.size > MAX_PATTERNS) {
      this.byFlags.clear();
      this.size = 1;
    }
    const regex = compileRegex(pattern, flags);
    const patterns = this.byFlags.get(flags) ?? new Map<string, XPathRegex | undefined>();
    this.byFlags.set(flags, patterns.set(pattern, regex));
    return regex;
  }
}
