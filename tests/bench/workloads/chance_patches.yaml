doc: Logistic growth in the cells of a torus, with migration between neighbours
parameters: {side: 100}
tables:
  cells: {grid: [side, side]}
  links: {neighbours: cells, wrap: true}
stocks:
  n: {for: c in cells, initial: 100}
parts:
  growth: {use: logistic_growth, for: c in cells, population: "n[c]", r: 1, K: 100}
  moves: {use: migration, for: l in links, a: "n[l.from]", b: "n[l.to]", mu: 0.1}
variables:
  density: mean(n[*])
run: {stop: 5, every: 1e9, method: gillespie, select: density}
