/** A seeded CSV file whose columns have many different cells, in each spelling that Spark's executors convert. */
import { Dice } from './naive-olap/random-cube.js';

const two = (number) => String(number).padStart(2, '0');

/** Its lines. The columns from `fee` on have few different cells, in spellings that only Quadcube reads. */
export function spelledTable(seed, rows = 1300) {
  const dice = new Dice(seed);
  const digit = () => dice.pick([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  const digits = (count) => Array.from({ length: count }, digit).join('');
  const whole = () => String(Number(digits(dice.pick([1, 3, 6]))));
  const sign = () => dice.pick(['', '', '-']);
  const day = (i) => new Date(Date.UTC(2011, 11, 1 + ((i * 7) % 800))).toISOString().slice(0, 10);
  const clock = (i) => `${two(i % 24)}:${two((i * 7) % 60)}`;
  const columns = {
    id: (i) => `r${i}`,
    count: () =>
      dice.pick([whole(), whole(), `-${1 + (digit() % 9)}${digits(18)}`, 'NA', '', '-999']),
    price: () =>
      dice.pick([`${sign()}${whole()}.${digits(dice.pick([1, 2, 3, 5]))}`, whole(), '-999.0']),
    mass: () =>
      dice.pick([
        `${sign()}${digit()}.${digits(4)}e${sign()}${digits(2)}`,
        `${whole()}.${digits(2)}`,
        whole(),
      ]),
    day: (i) => (i === 700 ? 'tbd' : day(i)),
    at: (i) =>
      dice.chance(10)
        ? day(i)
        : day(i) +
          dice.pick(['T', ' ']) +
          clock(i) +
          dice.pick(['', ':00', ':30.50', ':59.000']) +
          dice.pick(['', 'Z', '+00:00', '-05:30']),
    zip: (i) => `0${i}`,
    note: (i) =>
      dice.pick([
        `"a, ""b"" ${i}"`,
        `  é\\東 ${i} `,
        `x"y${i}`,
        `" ${i}-4-x "`,
        'e\u0301',
        'NA',
        '🙂 z' + i,
      ]),
    name: (i) => i.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]) + 'son',
    fee: () => dice.pick(['$5', '"$1,234.50"', '(7)']),
    share: () => dice.pick(['12.5%', '3%', 'n/a']),
    paid: () => dice.pick(['TRUE', 'false']),
    due: () => dice.pick(['25/03/2021', '03/04/2021', '4 Mar 21']),
    kind: () => dice.pick(['World cup', 'n', 's', '.']),
    none: () => '',
    '': (i) => i % 3,
  };
  const cells = Array.from({ length: rows }, (_, i) =>
    Object.values(columns).map((cell) => cell(i)),
  );
  return [Object.keys(columns), ...cells].map((row) => row.join(','));
}
