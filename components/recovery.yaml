doc: >-
  Recovery from an infection at a constant rate.
  With infection it is the SIR epidemic of Kermack and McKendrick (1927). Where there is no
  immunity, bind recovered to the susceptible stock.
ports:
  infected: {doc: Those who are ill}
  recovered: {doc: Where they go when they recover}
parameters:
  gamma: {min: 0, doc: Recoveries per infected individual per unit of time}
flows:
  recoveries: {from: infected, to: recovered, rate: gamma * infected}
tests:
  half_recover:
    with:
      stocks: {infected: 8, recovered: 1}
      parameters: {gamma: log(2) / 3}
      run: {stop: 3}
    expect:
      - abs(infected - 4) < 1e-5
      - abs(recovered - 5) < 1e-5
