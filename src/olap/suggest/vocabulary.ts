/** The words by which a column's name tells what it holds. They are singular and in lower case. */

import { singular, wordsOf } from './names.js';

const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

/** Words for numbers whose sum means something. */
export const AMOUNTS = words(`
  amount amt total subtotal sum count cnt qty quantity unit sale revenue turnover income profit loss
  cost expense spend spending spent payment paid fee fare tip toll tax freight bill charge budget
  volume distance mile mileage km duration minute second hour night sold stock population pop
  death birth case visit visitor click view impression download vote point goal passenger item order
  precipitation precip rain rainfall snow snowfall generation production consumption emission export
  import investment invest earning salary wage gross net byte
  umsatz betrag menge anzahl kosten summe montant quantité importe cantidad venta`);

/** Words for ratios and averages. They outweigh all others: `avg_total`, `tax_rate`. */
export const AVERAGES = words(`
  rate ratio pct percent percentage perc share proportion fraction per percap capita avg average mean
  median min max minimum maximum quote taux tasa`);

/** Words for totals. They outweigh the other rates: `total_price`, `discount_amount`. */
export const TOTALS = words('total subtotal sum amount amt extended');

/** Words for numbers whose sum means nothing. They outweigh the other amounts: `unit_price`. */
export const RATES: ReadonlySet<string> = new Set([
  ...AVERAGES,
  ...words(`
    price temp temperature delay latency speed velocity wind pressure humidity humid density score
    rating grade index age height length width depth mass altitude alt elevation level expectancy exp
    probability prob margin growth change discount open high low close mpg bmi horsepower
    acceleration magnitude concentration balance tenure preis temperatur prix precio`),
]);

/** A column of just this name says which one, and in the plural how many. */
export const THINGS = words(`
  customer client user patient account product item session author order invoice ticket employee`);

/** As a name's last word, these make it a name for something, even if it is written in digits. */
export const CODES = words(`
  id uuid guid key pk fk sk code no nr num number ref sku ean isbn issn iban ssn zip zipcode postcode
  postalcode plz fip phone telephone fax mobile extension serial rownames unnamed
  checksum hash url uri email mail homepage`);

/** As a name's last word, these make few numbers a category. */
export const CATEGORIES = words(`
  type kind class pclass cat category group status state region zone district ward segment tier stage
  sex gender mode method channel flag cluster label season store shop department dept branch
  weekday dow wday code`);

export const COORDINATES = words('lat latitude lon lng long longitude easting northing');

export const DIRECTIONS = words('dir direction bearing heading azimuth rank');

/** What is written about one thing, and groups nothing. */
export const PROSE = words(`
  comment note description remark text abstract summary photo picture image password`);

/** Matches the words of a name, joined. */
export const CONTACT =
  /(address|street|phone|fax|email|url|homepage|webpage|website|mbox|seealso|sameas|zip|(zip|post|postal)code)\d?$/;

/** By the name of a table, the words for a part that its rows play in another. */
export const PARTS_PLAYED = new Map([
  ['employee', words('rep manager agent clerk salesperson seller staff')],
  ['user', words('author owner creator assignee sender recipient buyer seller')],
  ['customer', words('client buyer cust')],
]);

export const TIME_PARTS = {
  year: words('year yr yyyy jahr année annee año ano anno'),
  quarter: words('quarter qtr quartal trimestre'),
  month: words('month mon mnth mo monat mois mes mese'),
  week: words('week wk woche'),
  day: words('day tag jour día dia'),
  hour: words('hour hr stunde heure'),
  minute: words('minute second'),
};

export type TimePart = keyof typeof TIME_PARTS;

/** Each from the finest to the coarsest. */
export const USUAL_HIERARCHIES = [
  'store customer supplier vendor city county district state province region country continent',
  'country region continent',
  'product item subcategory category department division',
  'model make brand manufacturer',
  'species genus family',
].map((chain) => chain.split(' '));

export const PARENT = /parent|broader|manager|supervisor|boss|reports?to|partof|subclassof|within/;

/** Matches a value that may stand for all the others of its column. */
export const TOTAL_LABEL =
  /^(grand )?(total|totale|totaal|insgesamt|gesamt|world|all|ensemble|both sexes)$|^(all|total) \p{L}|[,:(-] ?total\)?$|^(European Union|Euro area)/iu;

export const namesQuantity = (name: string): boolean =>
  wordsOf(name).some((word) => AMOUNTS.has(singular(word)) || RATES.has(singular(word)));
