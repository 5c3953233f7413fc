doc: >-
  Mass-action spread of an infection.
  With recovery it is the SIR epidemic of Kermack and McKendrick (1927). For a fixed number of
  contacts per head, divide beta by the size of the population.
ports:
  susceptible: {doc: Those who can catch it}
  infected: {doc: Those who pass it on}
parameters:
  beta: {min: 0, doc: Infections per susceptible and infected individual per unit of time}
flows:
  infections: {from: susceptible, to: infected, rate: beta * susceptible * infected}
tests:
  logistic_spread:
    with:
      stocks: {susceptible: 9, infected: 1}
      parameters: {beta: 0.1}
      run: {stop: 3}
    expect:
      - abs(infected - 10 / (1 + 9 * exp(-3))) < 1e-5
      - abs(susceptible + infected - 10) < 1e-5
