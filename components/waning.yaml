doc: >-
  Loss of immunity at a constant rate.
  With infection and recovery it is the SIRS model of Hethcote (1976), in which an infection can
  stay for good.
ports:
  immune: {doc: Those who are protected}
  susceptible: {doc: Where they go when that ends}
parameters:
  omega: {min: 0, doc: Losses of immunity per immune individual per unit of time}
flows:
  losses: {from: immune, to: susceptible, rate: omega * immune}
tests:
  endemic_equilibrium:
    with:
      stocks: {susceptible: 9, infected: 1, immune: 0}
      parameters: {omega: 0.5}
      parts:
        spread: {use: infection, susceptible: susceptible, infected: infected, beta: 0.25}
        healing: {use: recovery, infected: infected, recovered: immune, gamma: 1}
      run: {stop: 100}
    expect:
      - abs(susceptible - 1 / 0.25) < 1e-5
      - abs(infected - (10 - 4) * 0.5 / (0.5 + 1)) < 1e-5
