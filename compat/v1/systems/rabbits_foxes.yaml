doc: >-
  Predator and prey written as four plain flows.
  The model of Lotka (1925) and Volterra (1926) with no parts. It cycles around d / c rabbits and
  a / b foxes.
parameters:
  a: {value: 0.5, min: 0, doc: Births per rabbit per unit of time}
  b: {value: 0.3, min: 0, doc: Rabbits eaten per fox and rabbit per unit of time}
  c: {value: 0.3, min: 0, doc: Foxes born per fox and rabbit per unit of time}
  d: {value: 0.9, min: 0, doc: Deaths per fox per unit of time}
stocks:
  rabbits: {initial: 10, unit: rabbit}
  foxes: {initial: 5, unit: fox}
flows:
  rabbit_births: {to: rabbits, rate: a * rabbits}
  rabbit_deaths: {from: rabbits, rate: b * rabbits * foxes}
  fox_births: {to: foxes, rate: c * rabbits * foxes}
  fox_deaths: {from: foxes, rate: d * foxes}
run: {stop: 20}
