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
    rate: r * population * (population / threshold - 1) * (1 - population / K)
