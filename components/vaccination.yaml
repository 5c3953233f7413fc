doc: >-
  Vaccination of the susceptible at a constant rate.
  A dose protects wholly or not at all, and those whom it fails may be vaccinated again. See Keeling
  and Rohani (2008).
ports:
  susceptible: {doc: Those who can catch it}
  immune: {doc: Where the protected go}
parameters:
  rate: {min: 0, doc: Doses per susceptible individual per unit of time}
  efficacy: {value: 1, min: 0, max: 1, unit: 1, doc: The share of doses that protect}
flows:
  immunised: {from: susceptible, to: immune, rate: efficacy * rate * susceptible}
tests:
  protects_half:
    with:
      stocks: {susceptible: 8, immune: 1}
      parameters: {rate: log(2), efficacy: 0.5}
      run: {stop: 2}
    expect:
      - abs(susceptible - 4) < 1e-5
      - abs(immune - 5) < 1e-5
