doc: >-
  Crowding that acts after a delay makes one population cycle.
  Hutchinson's (1948) equation. The population settles at K while r tau is below pi / 2, and above
  that it cycles, with a period that starts at 4 tau.
parameters:
  r: {value: 1.8, min: 0, doc: Growth per individual per unit of time when the population is rare}
  K: {value: 100, min: 0, doc: The carrying capacity}
  tau: {value: 1, min: 0, doc: The time that crowding takes to act}
stocks:
  n: 10
flows:
  growth:
    to: n
    rate: r * n * (1 - delay(n, tau) / K)
run: {stop: 50}
