doc: >-
  Predation that spares rare prey (Holling type III).
  Kills rise with the square of the prey at first, and level off at 1 / handling per predator. They
  reach half that when there are 1 / sqrt(beta handling) prey. From Holling (1959).
ports:
  prey: {doc: The population that is eaten}
  predator: {doc: The population that eats}
parameters:
  beta: {min: 0, doc: Prey eaten per searching predator and prey squared per unit of time}
  delta: {min: 0, doc: Predators born per searching predator and prey squared per unit of time}
  handling: {min: 0, doc: Time that a predator spends on each kill}
variables:
  searching:
    doc: The predators that are not busy with a kill
    value: predator / (1 + handling * beta * prey^2)
flows:
  kills: {from: prey, rate: beta * prey^2 * searching}
  births: {to: predator, rate: delta * prey^2 * searching}
tests:
  depletion:
    doc: The time is that spent searching plus that spent handling
    with:
      stocks: {prey: 8, predator: 1}
      parameters: {beta: 0.5, delta: 0, handling: 2}
      run: {stop: (1 / 4 - 1 / 8) / 0.5 + 2 * (8 - 4)}
    expect: abs(prey - 4) < 1e-5
  conversion:
    with:
      stocks: {prey: 8, predator: 1}
      parameters: {beta: 0.5, delta: 0.25, handling: 2}
      run: {stop: 3}
    expect: abs(prey / 2 + predator - 5) < 1e-5
