doc: >-
  A value that rises and falls through the year.
  A cosine, the usual seasonal forcing (Altizer and others 2006). Give output to another part as a
  temperature, or as a factor with an average of 1.
ports: {}
parameters:
  average: {value: 1, doc: The mean over a year}
  amplitude: {min: 0, doc: How far it goes above and below that}
  period: {min: 0, doc: The length of the year}
  peak: {value: 0, doc: A time at which it is highest}
variables:
  output:
    doc: The value at this time
    value: average + amplitude * cos(2 * pi * (time - peak) / period)
tests:
  quarter_after_the_peak:
    with:
      stocks: {total: 0}
      parameters: {average: 3, amplitude: 2, period: 12, peak: 1}
      flows: {adding: {to: total, rate: output}}
      run: {stop: 4}
    expect:
      - abs(output - 3) < 1e-5
      - abs(total - (3 * 4 + 2 * 12 / (2 * pi) * (1 + 1 / 2))) < 1e-5
