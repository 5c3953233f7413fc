doc: >-
  Deaths in proportion to the population.
  Alone, it gives exponential decline, and it serves for any constant mortality. After Michael
  Tiller's component version of Lotka-Volterra (Modelica by Example).
ports:
  population: {doc: The population that dies}
parameters:
  gamma: {min: 0, doc: Deaths per individual per unit of time}
flows:
  deaths: {from: population, rate: gamma * population}
tests:
  halves:
    with:
      stocks: {population: 8}
      parameters: {gamma: log(2) / 3}
      run: {stop: 3}
    expect: abs(population - 4) < 1e-5
