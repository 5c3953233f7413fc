doc: >-
  Deaths that rise with crowding.
  With reproduction it gives logistic growth towards alpha / zeta. To follow who is ill, use
  infection and recovery. After Michael Tiller's component version of Lotka-Volterra.
ports:
  population: {doc: The population that sickens}
parameters:
  zeta: {min: 0, doc: Rise in the death rate per head for each individual present}
flows:
  deaths: {from: population, rate: zeta * population^2}
tests:
  hyperbolic_decline:
    with:
      stocks: {population: 8}
      parameters: {zeta: 0.05}
      run: {stop: 4}
    expect: abs(population - 8 / (1 + 0.05 * 8 * 4)) < 1e-5
