doc: >-
  Recruitment that levels off as spawners increase.
  It approaches alpha / beta, and is half that with 1 / beta spawners. From Beverton and Holt
  (1957).
ports:
  spawners: {doc: The population that breeds}
  recruits: {doc: "The stage that the young join, which may be the same stock"}
parameters:
  alpha: {min: 0, doc: Recruits per spawner per unit of time when spawners are rare}
  beta: {min: 0, doc: "The strength of crowding, per spawner"}
flows:
  recruitment: {to: recruits, rate: alpha * spawners / (1 + beta * spawners)}
tests:
  half_the_ceiling:
    with:
      stocks: {spawners: 4, recruits: 0}
      parameters: {alpha: 3, beta: 1 / 4}
      run: {stop: 1}
    expect: abs(recruits - 3 * 4 / 2) < 1e-5
