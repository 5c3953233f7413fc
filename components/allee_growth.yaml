doc: >-
  Growth with a strong Allee effect.
  A population below the threshold dies out, and one above it grows to K. It takes the place of
  logistic_growth. See Courchamp, Clutton-Brock and Grenfell (1999).
ports:
  population: {doc: The population that grows}
parameters:
  r: {min: 0, doc: Decline per individual per unit of time when the population is rare}
  K: {min: 0, doc: The carrying capacity}
  threshold: {min: 0, doc: "The smallest population that can persist, above 0 and below K"}
flows:
  growth:
    doc: Births less deaths, negative below the threshold and above K
    to: population
    rate: r * population * (population / threshold + population / K)
    back: r * population * (1 + population / threshold * (population / K))
tests:
  grows_above_the_threshold:
    doc: Here (N - 2)^2 / (N (4 - N)) grows as exp(r t)
    with:
      stocks: {population: 3}
      parameters: {r: 0.5, K: 4, threshold: 2}
      run: {stop: log(3) / 0.5}
    expect: abs(population - (2 + sqrt(2))) < 1e-5
  declines_below_it:
    with:
      stocks: {population: 1}
      parameters: {r: 0.5, K: 4, threshold: 2}
      run: {stop: log(3) / 0.5}
    expect: abs(population - (2 - sqrt(2))) < 1e-5
