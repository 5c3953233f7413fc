doc: >-
  A life stage of fairly even length, with deaths on the way.
  Send recruits to stage[1]. The time to pass through has an Erlang distribution, narrower the more
  stages there are. This is the distributed delay with attrition of Vansickle (1977).
ports:
  adults: {doc: The stage that the survivors join}
parameters:
  duration: {min: 0, doc: "The mean time to pass through, if none died"}
  order: {min: 1, unit: 1, doc: The number of stages in the chain}
  gamma: {value: 0, min: 0, doc: Deaths per individual per unit of time}
tables:
  stages: {range: [1, order]}
stocks:
  stage: {for: s in stages, initial: 0}
variables:
  total:
    doc: All who are in the chain
    value: sum(stage[*])
flows:
  passes:
    for: s in stages if s < order
    from: stage[s]
    to: stage[s + 1]
    rate: order / duration * stage[s]
  matures:
    from: stage[order]
    to: adults
    rate: order / duration * stage[order]
  deaths:
    for: s in stages
    from: stage[s]
    rate: gamma * stage[s]
tests:
  erlang_time:
    with:
      stocks: {adults: 0, stage: "if(s == 1, 1, 0)"}
      parameters: {duration: 4, order: 2}
      run: {stop: 2}
    expect:
      - abs(adults - (1 - 2 * exp(-1))) < 1e-5
      - abs(total + adults - 1) < 1e-5
  survival:
    with:
      stocks: {adults: 0, stage: "if(s == 1, 1, 0)"}
      parameters: {duration: 4, order: 3, gamma: 0.25}
      run: {stop: 60}
    expect: abs(adults - (1 + 0.25 * 4 / 3)^-3) < 1e-5
