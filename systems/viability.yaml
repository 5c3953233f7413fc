doc: >-
  A rare animal in five reserves, with good and bad years, fires and poaching.
  Individuals are born, move and die one by one, so each seed gives another history. Weather is
  shared by reserves that are close, and by years that are. The data are invented. To use your own,
  extend this system and give the table another file.
parameters:
  births: {value: 0.5, min: 0, doc: Births per animal per year in a usual year}
  deaths: {value: 0.35, min: 0, doc: Deaths per animal per year when they are rare}
  poaching: {value: 0.08, min: 0, doc: Animals taken per animal per year}
  fire_rate: {value: 0.04, min: 0, doc: Fires per reserve per year}
  fire_survival: {value: 0.3, min: 0, max: 1, doc: The share that a fire spares}
  movement: {value: 0.1, min: 0, doc: Moves per animal per year to a reserve next door}
tables:
  sites: data/reserves.csv # name, x and y in km, capacity, animals
random:
  weather:
    doc: Multiplies a year's births
    for: s in sites
    lognormal: [0, 0.3]
    every: 1
    autocorrelation: 0.4
    range: 40
stocks:
  animals: {for: s in sites, initial: s.animals}
parts:
  breeding:
    use: reproduction
    for: s in sites
    population: animals[s]
    alpha: births * weather[s]
  dying: {use: starvation, for: s in sites, population: "animals[s]", gamma: deaths}
  crowding:
    use: disease
    for: s in sites
    population: animals[s]
    zeta: max(births - deaths, 0) / s.capacity
  poachers: {use: harvesting, for: s in sites, population: "animals[s]", effort: poaching}
  moving:
    use: kernel_dispersal
    population: animals[*]
    sites: sites
    mu: movement
    scale: 15
    reach: 60
events:
  fire:
    for: s in sites
    rate: fire_rate
    set: {"animals[s]": "round(fire_survival * animals[s])"}
variables:
  total: sum(animals[*])
run: {stop: 100, every: 1, method: gillespie}
