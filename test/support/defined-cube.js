/** A small cube with keys of every kind, parallel hierarchies and a member with two parents. */
export const SALES = `
  :s1 a :Sale ; :at "2013-05-31T09:00:00"^^xsd:dateTime ; :city "Portland" ; :state "Maine" ; :topic :genes ;
      :amount 5 ; :size 1.50 ; :paid true ; :code "a:b" .
  :s2 a :Sale ; :at "2013-06-01T09:30:00"^^xsd:dateTime ; :city "Portland" ; :state "Oregon" ; :topic :moss, :rdf ;
      :amount 5 ; :size 2 ; :paid false ; :code "America/New_York" .
  :s3 a :Sale ; :at "2013-06-03T10:00:00"^^xsd:dateTime ; :city "New York" ; :state "New York" ; :topic :genes ;
      :amount 700 ; :size 2 ; :paid true ; :code "<x>" .
  :s4 a :Sale ; :at "2014-01-01T00:00:00"^^xsd:dateTime ; :state "Maine" ; :topic :rdf ;
      :amount 12 ; :size 3 ; :paid true ; :code "say \\"é\\"" .
  :genes :field :biology, :computing . :moss :field :biology . :rdf :field :computing .`;

export const BUILD = {
  operator: 'build-cube',
  definition: {
    facts: { class: ':Sale' },
    dimensions: {
      time: { date: ':at', levels: ['hour', 'day', 'week', 'month', 'year'] },
      place: { levels: { city: ':city', state: ':state' } },
      subject: { levels: { topic: ':topic', field: ':topic/:field' } },
      price: { number: ':amount', bins: [500] },
      size: { levels: { size: ':size' } },
      paid: { levels: { paid: ':paid' } },
      code: { levels: { code: ':code' } },
    },
    measures: { sales: { function: 'count' }, total: { function: 'sum', of: ':amount' } },
  },
};
