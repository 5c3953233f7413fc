doc: >-
  Recruitment that peaks, and falls when spawners are crowded.
  It is greatest, at alpha / (e beta), with 1 / beta spawners. From Ricker (1954).
ports:
  spawners: {doc: The population that breeds}
  recruits: {doc: "The stage that the young join, which may be the same stock"}
parameters:
  alpha: {min: 0, doc: Recruits per spawner per unit of time when spawners are rare}
  beta: {min: 0, doc: "The strength of crowding, per spawner"}
flows:
  recruitment: {to: recruits, rate: alpha * spawners * exp(-beta * spawners)}
tests:
  peak:
    with:
      stocks: {spawners: 4, recruits: 0}
      parameters: {alpha: 3, beta: 1 / 4}
      run: {stop: 1}
    expect: abs(recruits - 3 * 4 / exp(1)) < 1e-5
  beyond_the_peak:
    with:
      stocks: {spawners: 4 * log(6), recruits: 0}
      parameters: {alpha: 3, beta: 1 / 4}
      run: {stop: 1}
    expect: abs(recruits - spawners / 2) < 1e-5
