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
