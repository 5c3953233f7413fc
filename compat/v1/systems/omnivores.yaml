doc: >-
  The food chain with wolves that eat rabbits too.
  One more part on three_tier turns its cycles into deep crashes: by time 300 the foxes are down
  to 3e-33. After Michael Tiller's component version of Lotka-Volterra.
extends: three_tier
parts:
  wolf_snack: {use: predation, prey: rabbits, predator: wolves, beta: 0.02, delta: 0.01}
