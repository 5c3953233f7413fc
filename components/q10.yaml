doc: >-
  A factor by which a rate rises with temperature.
  It is 1 at the reference temperature, and Q10 times as large for each 10 degrees warmer. Multiply
  another part's rate by output. Eppley's (1972) curve for phytoplankton has a Q10 of 1.88.
ports: {}
parameters:
  temperature: {min: -273.15, doc: In degrees Celsius or in kelvins}
  reference: {min: -273.15, doc: The temperature at which the rate was measured}
  Q10: {value: 2, min: 0, unit: 1, doc: The factor for 10 degrees}
variables:
  output: {value: Q10^((temperature - reference) / 10), unit: 1, doc: The factor}
tests:
  drives_a_rate:
    with:
      parameters: {temperature: 15 + 10 * time, reference: 15}
      stocks: {done: 0}
      flows: {work: {to: done, rate: output}}
      run: {stop: 2}
    expect:
      - abs(output - 4) < 1e-5
      - abs(done - (4 - 1) / log(2)) < 1e-5
