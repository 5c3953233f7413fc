doc: >-
  Logistic growth with a curved response to crowding.
  With theta above 1 crowding is felt only near K, and below 1 already when the population is rare.
  From Gilpin and Ayala (1973).
ports:
  population: {doc: The population that grows}
parameters:
  r: {min: 0, doc: Growth per individual per unit of time when the population is rare}
  K: {min: 0, doc: The carrying capacity}
  theta: {min: 0, unit: 1, doc: "The shape, above 0; at 1 it is logistic_growth"}
flows:
  births: {to: population, rate: r * population}
  deaths: {from: population, rate: r * population * (population / K)^theta}
tests:
  richards_curve:
    with:
      stocks: {population: 1}
      parameters: {r: 0.9, K: 5, theta: 2.5}
      run: {stop: 2}
    expect: abs(population - 5 / (1 + (5^2.5 - 1) * exp(-0.9 * 2.5 * 2))^(1 / 2.5)) < 1e-5
