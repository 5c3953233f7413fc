doc: >-
  Passage from one life stage to the next.
  The time spent in the stage is exponential, with mean 1 / rate; a chain of stages makes it more
  even. This is the stage transition of Lefkovitch (1965) in continuous time.
ports:
  juveniles: {doc: The earlier stage}
  adults: {doc: The later stage}
parameters:
  rate: {min: 0, doc: Juveniles that mature per juvenile per unit of time}
flows:
  matures: {from: juveniles, to: adults, rate: rate * juveniles}
tests:
  half_mature:
    with:
      stocks: {juveniles: 8, adults: 1}
      parameters: {rate: log(2) / 3}
      run: {stop: 3}
    expect:
      - abs(juveniles - 4) < 1e-5
      - abs(adults - 5) < 1e-5
