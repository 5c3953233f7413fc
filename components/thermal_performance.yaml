doc: >-
  A factor that peaks at the best temperature.
  It rises as a Gaussian to 1 at the optimum, and falls as a parabola to 0 at the maximum. Multiply
  another part's rate by output. From Deutsch and others (2008).
ports: {}
parameters:
  temperature: {min: -273.15, doc: In degrees Celsius or in kelvins}
  minimum: {min: -273.15, doc: "The critical thermal minimum, where the factor is under 0.02"}
  optimum: {min: minimum, max: maximum, doc: The temperature at which the factor is 1}
  maximum: {min: -273.15, doc: The critical thermal maximum}
variables:
  cold: {value: (temperature - optimum) / (optimum - minimum), unit: 1, doc: -1 at the minimum}
  heat: {value: (temperature - optimum) / (maximum - optimum), unit: 1, doc: 1 at the maximum}
  output:
    doc: The factor
    value: if(temperature < optimum, exp(-4 * cold^2), max(0, 1 - heat^2))
    unit: 1
tests:
  at_the_minimum:
    with:
      parameters: {temperature: 10, minimum: 10, optimum: 30, maximum: 36}
      run: {stop: 1}
    expect: abs(output - exp(-4)) < 1e-5
  area_above_the_optimum:
    with:
      stocks: {done: 0}
      parameters: {temperature: 30 + time, minimum: 10, optimum: 30, maximum: 36}
      flows: {work: {to: done, rate: output}}
      run: {stop: 10}
    expect: abs(done - 2 / 3 * 6) < 1e-5
