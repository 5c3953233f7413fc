doc: >-
  A food chain of rabbits, foxes and wolves.
  It adds wolves that eat foxes to lotka_volterra, and has a whole line of equilibria: 5 foxes, and
  20 rabbits plus 2 for each wolf. After Michael Tiller's component version of Lotka-Volterra.
extends: lotka_volterra
stocks:
  wolves: {initial: 10, unit: wolf, steady: steady_state}
parts:
  wolf_hunt: {use: predation, prey: foxes, predator: wolves, beta: 0.04, delta: 0.08}
  wolf_hunger: {use: starvation, population: wolves, gamma: 0.4}
