/** Two small linked tables and the definition of their cube, as files by name. */
export const SALES = {
  'sales.csv': `day,shop,sold,price
2024-01-01,n1,5,1.50
2024-01-02,n1,5,1.50
2024-01-02,s1,2,2.25
2024-02-01,s1,1200,4.00
`,
  'shops.csv': `id,name,city
n1,North,"Portland, ME"
s1,Süd,St. Louis
`,
  'cube.yaml': `base: http://example.org/
tables:
  sales: { file: sales.csv, links: { shop: shops } }
  shops: { file: shops.csv, key: id, label: name }
facts: sales
dimensions:
  time: { date: day, levels: [day, month] }
  place: { levels: { shop: shop, city: shop/city } }
measures:
  sales: { function: count }
  sold: { function: sum, of: sold }
`,
};

/** What `by: ['time.month']` gives, with totals. */
export const BY_MONTH = 'time_month,sales,sold\r\n2024-01,3,12\r\n2024-02,1,1200\r\n,4,1212\r\n';
