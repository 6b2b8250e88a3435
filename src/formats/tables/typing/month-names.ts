const ENGLISH =
  'january february march april may june july august september october november december';
const LANGUAGES = ['de', 'de-AT', 'fr', 'es', 'it', 'nl', 'pt'];

const english = new Map([['sept', 9]]);
ENGLISH.split(' ').forEach((name, i) => english.set(name, i + 1).set(name.slice(0, 3), i + 1));

let others: Map<string, number> | undefined;

/** From 1, for a month's name or its abbreviation. */
export function monthNamed(name: string): number | undefined {
  const key = name.toLowerCase();
  return english.get(key) ?? (others ??= otherNames()).get(key);
}

function otherNames(): Map<string, number> {
  const names = new Map([['mrz', 3]]);
  for (const language of LANGUAGES) {
    for (const style of ['long', 'short'] as const) {
      const format = new Intl.DateTimeFormat(language, { month: style, timeZone: 'UTC' });
      for (let month = 0; month < 12; month++) {
        const name = format.format(Date.UTC(2001, month, 15));
        names.set(name.toLowerCase().replace('.', ''), month + 1);
      }
    }
  }
  return names;
}
