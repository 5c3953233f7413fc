doc: >-
  Births in proportion to the population.
  Alone, it gives exponential growth. After Michael Tiller's component version of Lotka-Volterra
  (Modelica by Example).
ports:
  population: {doc: The population that breeds}
parameters:
  alpha: {min: 0, doc: Births per individual per unit of time}
flows:
  births: {to: population, rate: alpha * population}
tests:
  doubles:
    with:
      stocks: {population: 8}
      parameters: {alpha: log(2) / 3}
      run: {stop: 3}
    expect: abs(population - 16) < 1e-5
