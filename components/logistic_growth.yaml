doc: >-
  Growth that slows to a halt at a carrying capacity.
  The logistic equation of Verhulst (1838).
ports:
  population: {doc: The population that grows}
parameters:
  r: {min: 0, doc: Growth per individual per unit of time when the population is rare}
  K: {min: 0, doc: The carrying capacity}
flows:
  growth:
    doc: Births less deaths, negative above K
    to: population
    rate: r * population
    back: r * population * (population / K)
tests:
  logistic_curve:
    with:
      stocks: {population: 1}
      parameters: {r: 0.9, K: 5}
      run: {stop: 2}
    expect: abs(population - 5 / (1 + 4 * exp(-0.9 * 2))) < 1e-5
