doc: >-
  Rabbits, foxes and wolves, with a disease of crowded rabbits.
  The disease tames the crashes of omnivores. With steady_state it rests, unstably, at
  (400, 35, 30) / 17. After Michael Tiller's component version of Lotka-Volterra.
extends: omnivores
parts:
  rabbit_disease: {use: disease, population: rabbits, zeta: 0.001}
