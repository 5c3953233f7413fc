doc: >-
  Ecosystems and the corridors between them, read from CSV files.
  Each site is a three_tier_disease with its own birth rate and starting numbers. The data are
  invented. To use your own, extend this system and give the two tables other files.
tables:
  sites: data/sites.csv # name, alpha, rabbits, foxes, wolves
  corridors: data/corridors.csv # from, to, fox_mu, wolf_mu
parts:
  region:
    use: three_tier_disease
    for: s in sites
    breeding.alpha: s.alpha
    rabbits.initial: s.rabbits
    foxes.initial: s.foxes
    wolves.initial: s.wolves
  fox_moves:
    use: migration
    for: c in corridors if c.fox_mu > 0
    a: region[c.from].foxes
    b: region[c.to].foxes
    mu: c.fox_mu
  wolf_moves:
    use: migration
    for: c in corridors if c.wolf_mu > 0
    a: region[c.from].wolves
    b: region[c.to].wolves
    mu: c.wolf_mu
variables:
  all_rabbits: sum(region[*].rabbits)
  all_foxes: sum(region[*].foxes)
  all_wolves: sum(region[*].wolves)
run: {stop: 200}
