doc: >-
  Two species that harm each other.
  Each dies in proportion to their encounters. With logistic_growth on both it is the competition
  model of Volterra (1926) and Gause (1934), where on_a is a's r / K times its competition
  coefficient.
ports:
  a: {doc: One species}
  b: {doc: Its competitor}
parameters:
  on_a: {min: 0, doc: Rise in a's death rate per head for each b}
  on_b: {min: 0, doc: Rise in b's death rate per head for each a}
flows:
  a_deaths: {from: a, rate: on_a * a * b}
  b_deaths: {from: b, rate: on_b * a * b}
