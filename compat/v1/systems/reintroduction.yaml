doc: >-
  Lynx are moved from a reserve whenever a poached population falls low.
  A managed form of the rescue effect of Brown and Kodric-Brown (1977). Poaching outruns growth in
  the forest, which lasts only as long as the releases do. The numbers are invented, in years.
components:
  habitat:
    doc: A lynx population with its own ceiling and poachers.
    parameters:
      K: {min: 0, unit: lynx, doc: The carrying capacity}
      poaching: {value: 0, min: 0, doc: Kills per lynx per year}
    stocks:
      lynx: {initial: K, unit: lynx}
    parts:
      renewal: {use: logistic_growth, population: lynx, r: 0.2, K: K}
      poachers: {use: harvesting, population: lynx, effort: poaching}
parameters:
  poaching: {value: 0.3, min: 0, doc: Kills per lynx in the forest per year}
  trigger: {value: 10, min: 0, unit: lynx, doc: The forest population that sets off a release}
  group: {value: 15, min: 0, unit: lynx, doc: "Lynx in each release, if the reserve has that many"}
parts:
  reserve: {use: habitat, K: 120}
  forest: {use: habitat, K: 60, poaching: poaching}
events:
  release:
    when: forest.lynx < trigger
    move:
      from: reserve.lynx
      to: forest.lynx
      amount: min(group, reserve.lynx)
run: {stop: 50}
