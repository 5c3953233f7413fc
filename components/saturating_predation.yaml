doc: >-
  Predation limited by handling time (Holling type II).
  A predator eats at most 1 / handling prey per unit of time, and half that when there are
  1 / (beta handling) of them. With no handling time it is predation. From Holling (1959).
ports:
  prey: {doc: The population that is eaten}
  predator: {doc: The population that eats}
parameters:
  beta: {min: 0, doc: Prey eaten per searching predator and prey per unit of time}
  delta: {min: 0, doc: Predators born per searching predator and prey per unit of time}
  handling: {min: 0, doc: Time that a predator spends on each kill}
variables:
  searching:
    doc: The predators that are not busy with a kill
    value: predator / (1 + handling * beta * prey)
flows:
  kills: {from: prey, rate: beta * prey * searching}
  births: {to: predator, rate: delta * prey * searching}
tests:
  depletion:
    doc: The time is that spent searching plus that spent handling
    with:
      stocks: {prey: 8, predator: 1}
      parameters: {beta: 0.5, delta: 0, handling: 2}
      run: {stop: log(8 / 4) / 0.5 + 2 * (8 - 4)}
    expect: abs(prey - 4) < 1e-5
  conversion:
    with:
      stocks: {prey: 8, predator: 1}
      parameters: {beta: 0.5, delta: 0.25, handling: 2}
      run: {stop: 3}
    expect: abs(prey / 2 + predator - 5) < 1e-5
