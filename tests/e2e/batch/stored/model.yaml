doc: Logistic growth.
parameters:
  r: {value: 1, min: 0, doc: The intrinsic rate of increase.}
  doc: 10  # dissolved organic carbon, which sets the carrying capacity
stocks: {n: 1}
parts:
  growth: {use: logistic_growth, population: n, r: r, K: doc * 1}
run: {stop: 1, every: 1}
