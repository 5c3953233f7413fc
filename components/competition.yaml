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
tests:
  decline_in_step:
    with:
      stocks: {a: 4, b: 2}
      parameters: {on_a: 0.5, on_b: 0.25}
      run: {stop: 3}
    expect:
      - abs(a - 4 / (1 + 3)) < 1e-5
      - abs(b - 2 / (1 + 3)) < 1e-5
