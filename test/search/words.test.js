import assert from 'node:assert/strict';
import { test } from 'node:test';
import { literal } from '#dist/rdf/term.js';
import { IdList } from '#dist/runtime/memory/buffers.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { WordTable } from '#dist/store/text/word-table.js';
import { placedWords, wordsOf } from '#dist/store/text/words.js';
import { Dice } from '../support/random-query-data.js';

const randomText = (dice, characters) => dice.several(0, 24, () => dice.pick(characters)).join('');

test('words are cut where ICU cuts them', () => {
  const segmenter = new Intl.Segmenter('en', { granularity: 'word' });
  const dice = new Dice(1);
  for (let i = 0; i < 2000; i++) {
    const text = randomText(dice, [..."abZéЖ19 ',;-/’\n"]);
    const expected = [...segmenter.segment(text)].filter(({ isWordLike }) => isWordLike);
    assert.deepEqual(
      placedWords(text).map(({ start, end }) => text.slice(start, end)),
      expected.map(({ segment }) => segment),
      text,
    );
  }
});

test('the words of stored bytes are those of the string, and are sorted as their bytes are', () => {
  const dice = new Dice(2);
  const dictionary = new Dictionary();
  const table = new WordTable(dictionary);
  const spelled = (number) => {
    const bytes = Buffer.alloc(table.longest);
    return bytes.subarray(0, table.spell(number, bytes));
  };
  const ascii = [...'aaaanuZ09_ .,;:\'"\\\n\t\x01\x7f@[`{-'];
  for (let i = 0; i < 3000; i++) {
    const text = randomText(dice, i % 4 ? ascii : [...ascii, ...'Éß東𠮷']);
    const numbers = new IdList();
    table.read(dictionary.intern(literal(text, undefined, i % 2 ? 'en' : '')), numbers);
    assert.deepEqual(Array.from(numbers.view(), spelled).map(String), wordsOf(text), text);
  }
  const sorted = Array.from(table.sorted(), spelled);
  assert.ok(sorted.every((word, i) => i === 0 || Buffer.compare(sorted[i - 1], word) < 0));
});

test('case and accents are dropped, but not marks that make another word', () => {
  for (const [text, words] of [
    ['Zürich Zu\u0308rich ZURICH', 'zurich zurich zurich'],
    ['Straße Łódź Tromsø İstanbul ıslak', 'strasse lodz tromso istanbul islak'],
    ['ΟΔΌΣ οδός', 'οδοσ οδοσ'],
    ['ﬁn Ａ３２０ co\u00adop', 'fin a320 coop'],
    ['example.org 3.14 don’t a.1', "example.org 3.14 don't a 1"],
    ['東京Tower ｶﾞスカ', '東 京 tower ガ ス カ'],
    ['दिल्ली 서울', 'दिल्ली 서울'],
  ])
    assert.equal(wordsOf(text).join(' '), words);
});
