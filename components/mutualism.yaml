doc: >-
  Two species that help each other.
  Each breeds faster the more there are of the other, by at most 1 / handling per head, as in
  Wright (1989). With no handling time, strong mutualists grow without bound.
ports:
  a: {doc: One species}
  b: {doc: Its partner}
parameters:
  on_a: {min: 0, doc: Rise in a's birth rate per head for each b when b is rare}
  on_b: {min: 0, doc: Rise in b's birth rate per head for each a when a is rare}
  handling: {value: 0, min: 0, doc: Time spent on the partner for each birth gained}
flows:
  a_births: {to: a, rate: on_a * a * b / (1 + handling * on_a * b)}
  b_births: {to: b, rate: on_b * a * b / (1 + handling * on_b * a)}
tests:
  growth_in_step:
    with:
      stocks: {a: 2, b: 1}
      parameters: {on_a: 0.5, on_b: 0.25}
      run: {stop: 1}
    expect:
      - abs(a - 2 / (1 - 1 / 2)) < 1e-5
      - abs(b - 1 / (1 - 1 / 2)) < 1e-5
  saturates:
    with:
      stocks: {a: 1, b: 2}
      parameters: {on_a: 0.5, on_b: 0, handling: 3}
      run: {stop: 2}
    expect: abs(a - exp(2 / (1 + 3))) < 1e-5
