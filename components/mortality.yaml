doc: >-
  Deaths that leave their remains as detritus.
  The deaths that rise with crowding can stand for predators that a model leaves out, as in Steele
  and Henderson (1992). Where nothing need be kept, use starvation and disease.
ports:
  population: {doc: The population that dies}
  detritus: {doc: Where the dead go}
parameters:
  gamma: {min: 0, doc: Deaths per individual per unit of time when the population is rare}
  zeta: {value: 0, min: 0, doc: Rise in the death rate per head for each individual present}
flows:
  deaths: {from: population, to: detritus, rate: (gamma + zeta * population) * population}
tests:
  bernoulli_decline:
    with:
      stocks: {population: 8, detritus: 0}
      parameters: {gamma: 0.5, zeta: 0.1}
      run: {stop: 2}
    expect:
      - abs(population - 1 / ((1 / 8 + 0.1 / 0.5) * exp(0.5 * 2) - 0.1 / 0.5)) < 1e-5
      - abs(population + detritus - 8) < 1e-5
