doc: Logistic growth at 50 sites, each with its own rate and capacity.
tables: {sites: {grid: [50, 1]}}
parameters:
  r: {for: s in sites, value: 0.4 + s.x / 200}
  K: {for: s in sites, value: 80 + s.x}
stocks:
  n: {for: s in sites, initial: 5}
flows:
  growth: {for: s in sites, to: "n[s]", rate: "r[s] * n[s] * (1 - n[s] / K[s])"}
