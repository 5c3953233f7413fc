doc: >-
  A pond's food web, read from a diet matrix.
  Each row of the matrix gives an eater's attack rates. Predation is Holling's (1959) type II with
  one budget of time for all prey, so an eater busy with one kind spares the others. The data are
  invented.
tables:
  species: data/species.csv # name, biomass, r, K, mortality, handling, efficiency
  diet: {matrix: data/diet.csv}
stocks:
  biomass: {for: s in species, initial: s.biomass}
parts:
  producer:
    use: logistic_growth
    for: s in species if s.r > 0
    population: biomass[s]
    r: s.r
    K: s.K
  upkeep:
    use: starvation
    for: s in species if s.mortality > 0
    population: biomass[s]
    gamma: s.mortality
variables:
  food:
    doc: What a unit of this species would find per unit of time if it did nothing but search
    for: s in species
    value: sum(d.value * biomass[d.column] for d in diet if d.row == s)
  searching:
    doc: The biomass that is not busy with a meal
    for: s in species
    value: biomass[s] / (1 + s.handling * food[s])
flows:
  eaten:
    for: d in diet
    from: biomass[d.column]
    rate: d.value * biomass[d.column] * searching[d.row]
  fed:
    for: s in species if s.efficiency > 0
    to: biomass[s]
    rate: s.efficiency * food[s] * searching[s]
run: {stop: 400}
