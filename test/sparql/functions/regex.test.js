import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createFunctionContext } from '#dist/sparql/functions/functions.js';
import { call, text, typed } from '../../support/sample-values.js';

const context = createFunctionContext();
const apply = (name, ...strings) =>
  call(
    name,
    strings.map((string) => text(string)),
    context,
  );
const { raw } = String;

/** Pattern, flags, strings that match, strings that do not. */
const MATCHES = [
  ['', '', ['', 'a'], []],
  ['^.$', '', ['😀', '\u2028'], ['\n', '\r', 'a\n']],
  ['^.$', 's', ['\n', '😀'], ['ab']],
  ['^b$', 'm', ['a\nb\nc', 'b\n'], ['a\rb', 'a\u2028b']],
  ['^$', 'm', ['a\n\nb', ''], ['a\n', '😀']],
  [raw`^\d$`, '', ['7', '٣'], ['a']],
  [raw`^\w+$`, '', ['é1$'], ['_', '-', ' ']],
  [raw`^[\W\d]+$`, '', ['_ 1'], ['é']],
  [raw`\s`, '', ['\t'], ['\u00a0', '\f']],
  [raw`^[^\S]$`, '', [' '], ['a', '😀']],
  [raw`^\i\c*$`, '', ['_a-1.é'], ['1a', 'a b']],
  [raw`^\I\C$`, '', ['1 '], ['a ', '11']],
  [raw`^\p{IsGreek}\P{IsBasicLatin}\p{IsLatin-1Supplement}$`, '', ['α😀é'], ['αaé']],
  ['^[a-z-[aeiou-[e]]]+$', '', ['bed'], ['bad']],
  ['^[^a-c-[x]]$', '', ['d', '😀'], ['b', 'x']],
  [raw`^[-a][a-][\^$.\]][a^]$`, '', ['--]^', 'aa.a'], ['b-.a']],
  [raw`^(a|b)(?:-)\10$`, '', ['a-a0'], ['a-b0']],
  [raw`^(a)\1$`, 'i', ['aA'], ['ab']],
  [raw`^\p{Lu}[a-c]x[^q]$`, 'i', ['ABXr', 'Abxr'], ['abxr', 'AbxQ']],
  ['^a{2,3}?b{2}c{1,}$', '', ['aabbc'], ['abbc']],
  [raw` a [ ] \ d { 2 } #`, 'x', ['a 12#'], ['a12#', 'a 12']],
  ['a. (', 'qix', ['A. ('], ['ab (', 'a.(']],
  [raw`a\/b`, '', ['a/b'], [raw`a\/b`]],
];

const INVALID = raw`( ) [ [] [^] a] a{ a{,1} a{2,1} * a** [b-a] [a-\d] [[a]] (?=a) (?<n>a) (?z)a [\b] \u0041 \1 (a\1) \p{Foo} \p{IsFoo} \p{Script=Greek} \pL`;

/** Input, pattern, replacement, flags, result. */
const REPLACEMENTS = [
  ['abracadabra', 'a(.)', 'a$1$1', '', 'abbraccaddabbra'],
  ['abracadabra', 'a.*?a', '*', '', '*c*bra'],
  ['abcd', '(ab)|(a)', '[1=$1][2=$2]', '', '[1=ab][2=]cd'],
  ['ab', '(a)', '$0$2$10$01', '', 'aa0ab'],
  ['abcdefghij', '(.)'.repeat(10), '$10$11', '', 'ja1'],
  ['a', 'a', raw`\$&\\\$1`, '', '$&\\$1'],
  ['a.b', '.', '$&$1\\', 'q', 'a$&$1\\b'],
  ['a😀', '.', '-', '', '--'],
  ['aA', 'a', '-', 'i', '--'],
];

for (const [pattern, flags, matching, others] of MATCHES) {
  test(`/${pattern}/${flags} means what XPath says`, () => {
    for (const input of [...matching, ...others]) {
      const expected = typed.boolean(matching.includes(input));
      assert.equal(apply('regex', input, pattern, flags), expected, JSON.stringify(input));
    }
  });
}

test('an invalid pattern, flag or operand is an expression error', () => {
  for (const pattern of [...INVALID.split(' '), '\\', '('.repeat(100_000)]) {
    assert.equal(apply('regex', 'a', pattern), undefined, pattern.slice(0, 20));
  }
  assert.equal(apply('regex', 'a', 'a', 'g'), undefined);
  assert.equal(call('regex', ['<http://example.org/>', text('a')]), undefined);
  assert.equal(call('regex', [text('a'), text('a', 'en')]), undefined);
});

test('REPLACE follows the rules for replacement strings, and keeps the language', () => {
  for (const row of REPLACEMENTS) assert.equal(apply('replace', ...row.slice(0, 4)), text(row[4]));
  assert.equal(call('replace', [text('a', 'en'), text('a'), text('b')]), text('b', 'en'));
});

test('REPLACE refuses an empty match and a malformed replacement', () => {
  assert.equal(apply('replace', 'a', 'b*', ''), undefined);
  for (const replacement of ['$', '$a', '\\', '\\n']) {
    assert.equal(apply('replace', 'a', 'z', replacement), undefined);
  }
});

test('more patterns than the cache holds all stay right', () => {
  for (let n = 0; n < 1100; n++)
    assert.equal(apply('regex', `${n}`, `^${n}$`), typed.boolean(true));
});
