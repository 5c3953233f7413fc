doc: >-
  An insect that birds hold down until it breaks out.
  The scaled budworm equation of Ludwig, Jones and Holling (1978). With K at 10 and r between about
  0.38 and 0.56 both a low and a high population are stable, and the start decides which is reached.
parameters:
  r: {value: 0.5, min: 0, doc: Growth per budworm per unit of time when they are rare}
  K: {value: 10, min: 0, doc: The budworms that the foliage can carry}
stocks:
  budworms: 1
parts:
  renewal: {use: logistic_growth, population: budworms, r: r, K: K}
flows:
  eaten:
    doc: Type III predation by a fixed number of birds
    from: budworms
    rate: budworms^2 / (1 + budworms^2)
run: {stop: 100}
