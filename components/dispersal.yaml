doc: >-
  One-way movement from one population to another.
  It can keep up a population that would die out alone, as in the sources and sinks of
  Pulliam (1988). For movement both ways at one rate, use migration.
ports:
  source: {doc: The population that they leave}
  target: {doc: The population of the same species that they join}
parameters:
  mu: {min: 0, doc: Moves per individual in the source per unit of time}
  initially:
    value: false
    min: 0
    max: 1
    doc: Whether a steady start counts this movement. If not, each end comes to rest by itself
flows:
  moves:
    from: source
    to: target
    rate: if(initializing and not initially, 0, mu) * source
tests:
  halves_the_source:
    with:
      stocks: {source: 8, target: 1}
      parameters: {mu: log(2) / 3}
      run: {stop: 3}
    expect:
      - abs(source - 4) < 1e-5
      - abs(target - 5) < 1e-5
