doc: >-
  Harvest at constant effort.
  The catch is in proportion to the population. With logistic_growth it is Schaefer's (1954)
  fishery, whose sustained yield is greatest, at r K / 4, when the effort is r / 2.
ports:
  population: {doc: The population that is harvested}
parameters:
  effort: {min: 0, doc: Catch per individual per unit of time}
flows:
  catch: {from: population, rate: effort * population}
tests:
  greatest_sustained_yield:
    with:
      stocks: {population: 10}
      parameters: {effort: 0.4}
      parts: {renewal: {use: logistic_growth, population: population, r: 0.8, K: 10}}
      run: {stop: 100}
    expect: abs(catch - 0.8 * 10 / 4) < 1e-5
