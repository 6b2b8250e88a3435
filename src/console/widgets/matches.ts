/** Whether each word that was typed is in the text, in any letter case and with any accents. */
export function matches(text: string, typed: string): boolean {
  const plain = (own: string) => own.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return plain(typed)
    .split(/\s+/)
    .every((word) => plain(text).includes(word));
}
