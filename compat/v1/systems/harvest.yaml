doc: >-
  Harvesting both predators and prey raises the mean prey.
  This is Volterra's (1926) principle. Over a cycle the prey average (0.44 + effort) / 0.08 and the
  predators (0.7 - effort) / 0.3.
parameters:
  effort: {value: 0, min: 0, doc: Catch per individual of either species per unit of time}
stocks:
  prey: {initial: 4, unit: prey}
  predators: {initial: 2, unit: predator}
parts:
  breeding: {use: reproduction, population: prey, alpha: 0.7}
  hunt: {use: predation, prey: prey, predator: predators, beta: 0.3, delta: 0.08}
  hunger: {use: starvation, population: predators, gamma: 0.44}
  prey_harvest: {use: harvesting, population: prey, effort: effort}
  predator_harvest: {use: harvesting, population: predators, effort: effort}
run: {stop: 50}
