doc: >-
  Mass-action predation (Holling type I).
  Kills and predator births are both in proportion to encounters, as in Lotka (1925) and Volterra
  (1926). After Michael Tiller's component version of their model (Modelica by Example).
ports:
  prey: {doc: The population that is eaten}
  predator: {doc: The population that eats}
parameters:
  beta: {min: 0, doc: Prey eaten per predator and prey per unit of time}
  delta: {min: 0, doc: Predators born per predator and prey per unit of time}
flows:
  kills: {from: prey, rate: beta * prey * predator}
  births: {to: predator, rate: delta * prey * predator}
