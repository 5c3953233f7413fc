doc: >-
  Two-way movement that evens out two populations.
  The net flow runs from the larger to the smaller, and their total is kept. After Michael Tiller's
  component version of Lotka-Volterra (Modelica by Example).
ports:
  a: {doc: The population at one end}
  b: {doc: The same species at the other end}
parameters:
  mu: {min: 0, doc: Moves to the other end per individual per unit of time}
  initially:
    value: false
    min: 0
    max: 1
    doc: Whether a steady start counts this movement. If not, each end comes to rest by itself
flows:
  moves:
    doc: Net movement from a to b
    from: a
    to: b
    rate: if(initializing and not initially, 0, mu) * a
    back: if(initializing and not initially, 0, mu) * b
tests:
  evens_out:
    with:
      stocks: {a: 9, b: 1}
      parameters: {mu: 0.25}
      run: {stop: 3}
    expect:
      - abs(a - (5 + 4 * exp(-2 * 0.25 * 3))) < 1e-5
      - abs(a + b - 10) < 1e-5
