doc: >-
  Chaos in one population with separate generations.
  Each step replaces p by m p (1 - p), the map of May (1976). It settles when m is below 3, cycles
  above that, and is mostly chaotic beyond about 3.57.
parameters:
  m: {value: 3.9, min: 0, max: 4, doc: Offspring per individual when the population is rare}
stocks:
  p: {initial: 0.2, doc: The population as a share of its ceiling}
flows:
  births: {to: p, rate: m * p * (1 - p), doc: The next generation}
  deaths: {from: p, rate: p, doc: The whole of this generation}
run: {stop: 100, every: 1, method: euler, dt: 1}
