doc: >-
  Harvest of only what exceeds a threshold.
  The proportional threshold harvesting of Engen, Lande and Sæther (1997), in continuous time. A
  great effort holds the population at the threshold.
ports:
  population: {doc: The population that is harvested}
parameters:
  threshold: {min: 0, doc: The population below which none are taken}
  effort: {min: 0, doc: Catch per individual above the threshold per unit of time}
flows:
  catch:
    from: population
    rate: effort * max(population - threshold, 0)
tests:
  halves_the_excess:
    with:
      stocks: {population: 10}
      parameters: {threshold: 4, effort: log(2)}
      run: {stop: 1}
    expect: abs(population - 7) < 1e-5
  spares_the_rest:
    with:
      stocks: {population: 3}
      parameters: {threshold: 4, effort: log(2)}
      run: {stop: 1}
    expect: abs(population - 3) < 1e-5
