doc: >-
  How high and how soon an epidemic peaks, when its rates are only roughly known.
  The distributions are invented. Run it with batch --summary for the range of outcomes, or with
  sensitivity to see which rate matters to which.
system: epidemic
run: {stop: 365, rtol: 1e-6, atol: 0.001}
sample:
  count: 256
  seed: 1
  method: sobol
  parameters:
    R0: {triangular: [1.8, 2.5, 3.5]}
    gamma: {lognormal: [log(0.2), 0.15]}
    travel: {loguniform: [0.1, 2]}
metrics:
  peak: {max: all_infected}
  ever_infected: {final: "sum(town[*].recovered)"}
  reaches_village: {first: "town[village].infected > 1"}
