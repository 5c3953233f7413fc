doc: >-
  Movement among sites, which falls off with distance.
  Each individual moves to each other site at the rate mu exp(-distance / scale), the kernel of
  Hanski (1994). The total is kept.
ports:
  population: {for: s in sites, doc: The population of each site}
parameters:
  mu: {min: 0, doc: Moves per individual per unit of time to a site that is next door}
  scale: {min: 0, doc: The distance over which that falls by a factor of e}
  reach: {min: 0, doc: The distance beyond which nobody moves}
  initially:
    value: false
    min: 0
    max: 1
    doc: Whether a steady start counts this movement. If not, each site comes to rest by itself
tables:
  sites: {doc: "The sites, with their positions"}
  pairs: {within: reach, of: sites}
variables:
  per_head:
    doc: Moves each way per individual per unit of time
    for: p in pairs
    value: if(initializing and not initially, 0, mu) * exp(-p.distance / scale)
flows:
  outward:
    for: p in pairs
    from: population[p.from]
    to: population[p.to]
    rate: per_head[p] * population[p.from]
  homeward:
    for: p in pairs
    from: population[p.to]
    to: population[p.from]
    rate: per_head[p] * population[p.to]
tests:
  two_sites_even_out:
    with:
      tables:
        sites: [{name: a, x: 0, y: 0}, {name: b, x: 3, y: 4}, {name: far, x: 30, y: 0}]
      stocks: {population: "if(s == a, 8, 0)"}
      parameters: {mu: 1, scale: 2.5, reach: 10}
      run: {stop: 3}
    expect:
      - abs(population[b] - 4 * (1 - exp(-2 * exp(-5 / 2.5) * 3))) < 1e-5
      - abs(population[a] + population[b] - 8) < 1e-5
