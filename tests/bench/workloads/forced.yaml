doc: Prey and predators at 400 sites, under a record of the weather that the benchmark makes.
tables:
  sites: {range: [1, 400]}
lookups:
  warmth:
stocks:
  prey: {for: s in sites, initial: 20 + s / 10}
  predators: {for: s in sites, initial: 5}
flows:
  growth:
    for: s in sites
    to: prey[s]
    rate: 3 * warmth(time) * prey[s] * (1 - prey[s] / (100 + s))
  eaten:
    for: s in sites
    from: prey[s]
    rate: 0.2 * prey[s] * predators[s]
  births:
    for: s in sites
    to: predators[s]
    rate: 0.2 * eaten[s]
  deaths:
    for: s in sites
    from: predators[s]
    rate: predators[s]
run: {unit: year, start: 1980-01-01, stop: 2020-01-01, every: 1 year}
