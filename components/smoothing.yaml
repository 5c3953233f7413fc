doc: >-
  An exponential moving average, such as a perceived value.
  Feed it with a flow to stage[1] at the rate input / stage_time, and read output. Each stage
  follows the one before, and the last lags the input by tau on average. This is SMTH1, SMTH3 and
  SMTHN of XMILE. It starts at 0; to start it at rest, set stage.initial to the input.
ports: {}
parameters:
  tau: {min: 0, doc: The averaging time}
  order: {value: 1, min: 1, unit: 1, doc: The number of stages}
tables:
  stages: {range: [1, order]}
stocks:
  stage: {for: s in stages, initial: 0, negative: allow, continuous: true}
variables:
  stage_time: {value: tau / order, doc: The averaging time of one stage}
  output:
    value: stage[order]
    doc: The smoothed input
flows:
  fades:
    from: stage[1]
    rate: stage[1] / stage_time
  follows:
    for: s in stages if s > 1
    to: stage[s]
    rate: (stage[s - 1] - stage[s]) / stage_time
tests:
  erlang_step_response:
    with:
      parameters: {tau: 4, order: 2}
      flows: {feed: {to: "stage[1]", rate: 1 / stage_time}}
      run: {stop: 2}
    expect: abs(output - (1 - 2 * exp(-1))) < 1e-5
