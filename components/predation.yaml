doc: >-
  Mass-action predation (Holling type I).
  Kills and predator births are both in proportion to encounters, as in Lotka (1925) and Volterra
  (1926). After Michael Tiller's component version of their model (Modelica by Example).
ports:
  prey: {doc: The population that is eaten}
  predator: {doc: The population that eats}
parameters:
  beta: {min: 0, doc: Prey eaten per predator and prey per unit of time}
  delta: {min: 0, doc: Predators born per predator and prey per unit of time}
flows:
  kills: {from: prey, rate: beta * prey * predator}
  births: {to: predator, rate: delta * prey * predator}
tests:
  predators_grow_logistically:
    with:
      stocks: {prey: 8, predator: 1}
      parameters: {beta: 0.5, delta: 0.25}
      run: {stop: 1}
    expect:
      - abs(predator - 5 / (1 + 4 * exp(-2.5))) < 1e-5
      - abs(prey / 2 + predator - 5) < 1e-5
