doc: >-
  An SIR epidemic travels from town to town.
  Each town follows Kermack and McKendrick (1927). As many people travel each way along a road, so
  the towns keep their sizes. The towns and roads are invented, and time is in days.
components:
  sir:
    doc: One well-mixed population.
    parameters:
      size: {min: 0, unit: person, doc: Everyone who lives here}
      cases: {min: 0, unit: person, doc: Those infected at the start}
      R0: {min: 0, doc: Infections from one case when nobody is immune}
      gamma: {min: 0, doc: Recoveries per case per day}
    stocks:
      susceptible: {initial: size - cases, unit: person}
      infected: {initial: cases, unit: person}
      recovered: {initial: 0, unit: person}
    parts:
      spread:
        use: infection
        susceptible: susceptible
        infected: infected
        beta: R0 * gamma / size
      healing: {use: recovery, infected: infected, recovered: recovered, gamma: gamma}
parameters:
  R0: {value: 2.5, min: 0, doc: Infections from one case when nobody is immune}
  gamma: {value: 0.2, min: 0, doc: Recoveries per case per day}
  travel: {value: 1, min: 0, doc: Travel as a share of the usual}
tables:
  towns:
    - {name: port, size: 50000, cases: 10}
    - {name: city, size: 200000, cases: 0}
    - {name: market, size: 20000, cases: 0}
    - {name: village, size: 2000, cases: 0}
  roads: # travellers per day
    - {from: port, to: city, travellers: 200}
    - {from: city, to: port, travellers: 200}
    - {from: city, to: market, travellers: 50}
    - {from: market, to: city, travellers: 50}
    - {from: market, to: village, travellers: 5}
    - {from: village, to: market, travellers: 5}
parts:
  town: {use: sir, for: t in towns, size: t.size, cases: t.cases, R0: R0, gamma: gamma}
  susceptible_travel:
    use: dispersal
    for: r in roads
    source: town[r.from].susceptible
    target: town[r.to].susceptible
    mu: travel * r.travellers / town[r.from].size
  infected_travel:
    use: dispersal
    for: r in roads
    source: town[r.from].infected
    target: town[r.to].infected
    mu: travel * r.travellers / town[r.from].size
  recovered_travel:
    use: dispersal
    for: r in roads
    source: town[r.from].recovered
    target: town[r.to].recovered
    mu: travel * r.travellers / town[r.from].size
variables:
  all_infected: sum(town[*].infected)
run: {stop: 150, every: 0.5}
