doc: >-
  Harvest of a fixed amount, for as long as it can be found.
  With logistic_growth, any quota above r K / 4 ends in collapse: see Beddington and May (1977). The
  effort has a limit, so the population never runs out.
ports:
  population: {doc: The population that is harvested}
parameters:
  quota: {min: 0, doc: Catch per unit of time}
  max_effort: {min: 0, doc: The most catch per individual per unit of time}
flows:
  catch:
    from: population
    rate: min(quota, max_effort * population)
tests:
  linear_then_exponential:
    with:
      stocks: {population: 10}
      parameters: {quota: 2, max_effort: 1}
      run: {stop: 5}
    expect: abs(population - 2 * exp(-(5 - 4))) < 1e-5
