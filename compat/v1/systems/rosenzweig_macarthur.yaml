doc: >-
  Richer plant growth turns a steady grazer population into a cycle.
  The model of Rosenzweig and MacArthur (1963). With these numbers grazers persist when K is above
  2, and cycles begin when it passes 6.
parameters:
  K: {value: 8, min: 0, doc: The carrying capacity of the plants}
stocks:
  plants: {initial: 4, unit: plant}
  grazers: {initial: 1, unit: grazer}
parts:
  renewal: {use: logistic_growth, population: plants, r: 1, K: K}
  grazing:
    use: saturating_predation
    prey: plants
    predator: grazers
    beta: 0.5
    delta: 0.25
    handling: 1
  hunger: {use: starvation, population: grazers, gamma: 0.25}
run: {stop: 200}
