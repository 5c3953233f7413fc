doc: >-
  An invader spreads across a grid from one corner.
  Logistic growth and movement between neighbouring cells make a front whose speed approaches
  Fisher's (1937), 2 sqrt(r mu) cells per unit of time, while mu is well above r.
parameters:
  width: {value: 60, min: 1, doc: Cells from west to east}
  height: {value: 20, min: 1, doc: Cells from south to north}
  r: {value: 0.25, min: 0, doc: Growth per individual per unit of time in an empty cell}
  K: {value: 100, min: 0, doc: The carrying capacity of a cell}
  mu: {value: 1, min: 0, doc: Moves to each neighbour per individual per unit of time}
tables:
  cells:
    grid: [width, height]
  edges: {neighbours: cells}
stocks:
  n:
    for: c in cells
    initial: if(c.x == 1 and c.y == 1, K, 0)
    unit: invader
parts:
  local:
    use: logistic_growth
    for: c in cells
    population: n[c]
    r: r
    K: K
  spread:
    use: migration
    for: e in edges
    a: n[e.from]
    b: n[e.to]
    mu: mu
variables:
  area:
    doc: The cells that the invaders would fill at the carrying capacity
    value: sum(n[*]) / K
run: {stop: 100, every: 2}
