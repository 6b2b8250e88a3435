import { startsOf, type Phrase } from '../../store/text/text-query.js';
import { placedWords } from '../../store/text/words.js';
import type { SearchResult } from './search.js';

/** In UTF-16 units: about how long a snippet is, and how much of it comes before the first match. */
const [LENGTH, LEAD] = [160, 40];

/** A long text is cut between words, and an ellipsis shows where. */
export function snippetOf(
  text: string,
  phrases: Phrase[],
): Pick<SearchResult, 'snippet' | 'highlights'> {
  const placed = placedWords(text);
  const words = placed.map(({ word }) => word);
  const matches = phrases
    .flatMap((phrase) =>
      startsOf(phrase, words).map((at) => ({
        start: placed[at].start,
        end: placed[at + phrase.words.length - 1].end,
      })),
    )
    .sort((a, b) => a.start - b.start);

  const earliest = Math.min((matches.at(0)?.start ?? 0) - LEAD, text.length - LENGTH);
  const from = earliest > 0 ? (placed.find(({ start }) => start >= earliest)?.start ?? 0) : 0;
  const latest = Math.max(from + LENGTH, matches.at(0)?.end ?? 0);
  const to = latest < text.length ? placed.findLast(({ end }) => end <= latest)?.end : undefined;
  const lead = from > 0 ? '…' : '';

  const highlights: SearchResult['highlights'] = [];
  for (const match of matches.filter(({ end }) => end <= (to ?? text.length))) {
    const [start, end] = [match.start, match.end].map((at) => at - from + lead.length);
    const last = highlights.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else highlights.push([start, end]);
  }
  return { snippet: lead + text.slice(from, to) + (to === undefined ? '' : '…'), highlights };
}
