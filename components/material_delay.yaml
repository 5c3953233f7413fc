doc: >-
  A chain of stages that lets out what goes in, later and spread out.
  Feed it with a flow to stage[1], and read output. The time inside has an Erlang distribution with
  mean tau, which is narrower the more stages there are. This is DELAY1, DELAY3 and DELAYN of XMILE.
  It starts empty; to start it at rest, set stage.initial to the inflow times tau / order.
ports: {}
parameters:
  tau: {min: 0, doc: The mean time from entering to leaving}
  order: {value: 1, min: 1, unit: 1, doc: The number of stages}
tables:
  stages: {range: [1, order]}
stocks:
  stage: {for: s in stages, initial: 0, negative: allow}
variables:
  stage_time: {value: tau / order, doc: The mean time in one stage}
  output:
    value: stage[order] / stage_time
    doc: What leaves per unit of time
flows:
  passes:
    for: s in stages if s < order
    from: stage[s]
    to: stage[s + 1]
    rate: stage[s] / stage_time
  leaves:
    from: stage[order]
    rate: output
tests:
  erlang_step_response:
    with:
      parameters: {tau: 4, order: 2}
      flows: {feed: {to: "stage[1]", rate: 1}}
      run: {stop: 2}
    expect: abs(output - (1 - 2 * exp(-1))) < 1e-5
