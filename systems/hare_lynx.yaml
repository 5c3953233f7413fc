doc: >-
  A fit of the Lotka-Volterra model to the hare and lynx pelts of 1900 to 1920.
  The data are the Hudson's Bay Company's, in thousands, as tabulated by Howard (2009).
system: lotka_volterra
run: {start: 1900}
tables: {pelts: data/pelts.csv}
observe:
  hares: {for: d in pelts, time: d.year, data: d.hare, model: rabbits, error: lognormal}
  lynx: {for: d in pelts, time: d.year, data: d.lynx, model: foxes, error: lognormal}
estimate:
  breeding.alpha: [0.05, 3]
  fox_hunt.beta: [0.001, 0.3]
  fox_hunger.gamma: [0.05, 3]
  fox_hunt.delta: [0.001, 0.3]
  rabbits: [1, 100]
  foxes: [1, 100]
