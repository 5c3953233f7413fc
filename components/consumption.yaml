doc: >-
  Feeding that turns prey into predator and waste, and keeps the mass.
  The response is Holling's (1959): type I as it stands, type II with a handling time, and type III
  with hill at 2. With interference it is that of Beddington (1975) and DeAngelis, Goldstein and
  O'Neill (1975). All three stocks are in one unit, such as carbon.
ports:
  prey: {doc: What is eaten}
  predator: {doc: What eats it}
  waste: {doc: Where the part that is not assimilated goes}
parameters:
  attack: {min: 0, doc: Prey eaten per searching predator and prey^hill per unit of time}
  efficiency: {min: 0, max: 1, unit: 1, doc: The share of a meal that becomes predator}
  handling: {value: 0, min: 0, doc: Time that a unit of predator spends on a unit of prey}
  hill: {value: 1, min: 1, unit: 1, doc: "Above 1, rare prey are spared"}
  interference: {value: 0, min: 0, doc: "Time lost to each predator present, over the time searching"}
  other_prey:
    value: 0
    min: 0
    unit: 1
    doc: The sum of handling attack prey^hill over the predator's other foods
variables:
  encounters:
    doc: Prey found per searching predator per unit of time
    value: attack * prey^hill
  searching:
    doc: The predators that are busy neither with a meal nor with each other
    value: predator / (1 + handling * encounters + other_prey + interference * predator)
flows:
  eating:
    from: prey
    to: {predator: efficiency, waste: rest}
    rate: encounters * searching
tests:
  type_1:
    doc: Half the prey plus the predators stay at 5, so the predators grow logistically
    with:
      stocks: {prey: 8, predator: 1, waste: 0}
      parameters: {attack: 0.5, efficiency: 0.5}
      run: {stop: 1}
    expect:
      - abs(predator - 5 / (1 + 4 * exp(-2.5))) < 1e-5
      - abs(waste - (predator - 1)) < 1e-5
      - abs(prey + predator + waste - 9) < 1e-5
  type_2:
    with:
      stocks: {prey: 8, predator: 1, waste: 0}
      parameters: {attack: 0.5, efficiency: 0, handling: 2}
      run: {stop: log(8 / 4) / 0.5 + 2 * (8 - 4)}
    expect: abs(prey - 4) < 1e-5
  type_3:
    with:
      stocks: {prey: 8, predator: 1, waste: 0}
      parameters: {attack: 0.5, efficiency: 0, handling: 2, hill: 2}
      run: {stop: (1 / 4 - 1 / 8) / 0.5 + 2 * (8 - 4)}
    expect: abs(prey - 4) < 1e-5
  interference_and_other_prey:
    with:
      stocks: {prey: 8, predator: 2, waste: 0}
      parameters: {attack: 0.5, efficiency: 0, interference: 3, other_prey: 1}
      run: {stop: 4}
    expect: abs(prey - 8 * exp(-0.5 * 2 * 4 / (1 + 3 * 2 + 1))) < 1e-5
