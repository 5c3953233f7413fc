doc: Populations that grow with the season, each at its own rate, through a part.
parameters: {count: 1000000}
tables:
  sites: {range: [1, count]}
stocks:
  n: {for: s in sites, initial: 1}
variables:
  warmth: 1 + sin(time)
parts:
  grow:
    for: s in sites
    use: logistic_growth
    population: n[s]
    r: (0.5 + s / count) * warmth
    K: 100
run: {stop: 5, every: 5, select: ["n[1]"]}
