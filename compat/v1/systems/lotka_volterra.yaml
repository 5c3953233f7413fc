doc: >-
  Rabbits and foxes in an endless cycle.
  The predator-prey model of Lotka (1925) and Volterra (1926), built from three effects as in
  Michael Tiller's Modelica by Example. With steady_state it rests at 20 rabbits and 5 foxes.
parameters:
  steady_state: {value: false, min: 0, max: 1, doc: Whether to start at rest}
stocks:
  rabbits: {initial: 10, unit: rabbit, steady: steady_state}
  foxes: {initial: 10, unit: fox, steady: steady_state}
parts:
  breeding: {use: reproduction, population: rabbits, alpha: 0.1}
  fox_hunt: {use: predation, prey: rabbits, predator: foxes, beta: 0.02, delta: 0.02}
  fox_hunger: {use: starvation, population: foxes, gamma: 0.4}
run: {stop: 140, every: 0.5}
