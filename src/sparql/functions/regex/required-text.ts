/** A piece of text that must occur, perhaps at one end. */
export interface Needle {
  text: string;
  anchor: 'start' | 'end' | undefined;
  ignoresCase: boolean;
}

/** Plain characters; or an escape, a class without others in it or a quantifier's bounds; or one character. */
const TOKEN =
  /([\w ,:;/@#%&=<>!~'-]+)|\\[pP]\{[^}]*\}|\\\d+|\\.|\[(?:[^\][\\]|\\.)*\]|\{[^}]*\}|./gsu;

/** What every match of a valid pattern holds, as far as that is plain to see. */
export function requiredText(pattern: string, flags: string): Needle | undefined {
  const leading = /^\(\?([is]+)\)/.exec(pattern);
  if (leading) return requiredText(pattern.slice(leading[0].length), flags + leading[1]);
  // An inline flag changes what the text after it means.
  if (!/^[is]*$/.test(flags) || /\(\?[^:]/.test(pattern)) return undefined;
  const ignoresCase = flags.includes('i');
  let best: Needle | undefined;
  let depth = 0;
  for (const { 0: token, 1: plain, index } of pattern.matchAll(TOKEN)) {
    if (token === '[' || (token === '|' && depth === 0)) return undefined;
    if (token === '(' || token === ')') depth += token === '(' ? 1 : -1;
    if (plain === undefined || depth > 0) continue;
    const rest = pattern.slice(index + plain.length);
    const text = /^[?*{]/.test(rest) ? plain.slice(0, -1) : plain;
    const anchor = index === 1 && pattern[0] === '^' ? 'start' : rest === '$' ? 'end' : undefined;
    if (!best || worth(text, anchor) > worth(best.text, best.anchor))
      best = { text, anchor, ignoresCase };
  }
  return best;
}

/** An anchored text is quicker to look for, and rules out more. */
const worth = (text: string, anchor: Needle['anchor']) => text.length * (anchor ? 4 : 1);
