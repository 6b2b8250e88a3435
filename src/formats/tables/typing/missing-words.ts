/** What spreadsheets, databases, R, pandas and statistical offices write for "no value". */
export const MISSING_WORD =
  /^(#?n\/?a|n\.a\.?|<na>|#nv|\(?null\)?|nil|none|nan|nat|\\N|-{1,3}|[–—…:?]|\.{1,3}|0000-00-00( 00:00:00)?)$/i;

export const isMissingWord = (text: string): boolean => MISSING_WORD.test(text);
