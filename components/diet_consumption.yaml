doc: >-
  Consumption of several prey, with one budget of time for all.
  Holling's disc equation for many kinds of prey, as in Murdoch (1973): a predator that is busy with
  one kind spares the others. The table has a row for each kind, with its attack, handling and
  efficiency as consumption has them.
ports:
  prey: {for: d in diet, doc: What is eaten}
  predator: {doc: What eats it}
  waste: {doc: Where the part that is not assimilated goes}
parameters:
  hill: {value: 1, min: 1, unit: 1, doc: "Above 1, the predator switches to the commoner prey"}
  interference: {value: 0, min: 0, doc: "Time lost to each predator present, over the time searching"}
tables:
  diet: {doc: "The kinds of prey, with the columns attack, handling and efficiency"}
variables:
  encounters:
    doc: Prey found per searching predator per unit of time
    for: d in diet
    value: d.attack * prey[d]^hill
  searching:
    doc: The predators that are busy neither with a meal nor with each other
    value: predator / (1 + sum(d.handling * encounters[d] for d in diet) + interference * predator)
flows:
  eating:
    for: d in diet
    from: prey[d]
    to: {predator: d.efficiency, waste: rest}
    rate: encounters[d] * searching
tests:
  depletion:
    doc: The time is that spent searching plus that spent handling each kind
    with:
      tables:
        diet:
          - {name: a, attack: 0.5, handling: 2, efficiency: 0}
          - {name: b, attack: 1, handling: 1, efficiency: 0}
      stocks: {prey: 8, predator: 1, waste: 0}
      run: {stop: log(8 / 4) / 0.5 + 2 * (8 - 4) + 1 * (8 - 2)}
    expect:
      - abs(prey[a] - 4) < 1e-5
      - abs(prey[b] - 2) < 1e-5
      - abs(waste - 10) < 1e-5
  conversion:
    with:
      tables:
        diet:
          - {name: a, attack: 0.5, handling: 2, efficiency: 0.25}
          - {name: b, attack: 1, handling: 1, efficiency: 0.5}
      stocks: {prey: 8, predator: 1, waste: 0}
      run: {stop: 3}
    expect: abs(predator - (1 + 0.25 * (8 - prey[a]) + 0.5 * (8 - prey[b]))) < 1e-5
