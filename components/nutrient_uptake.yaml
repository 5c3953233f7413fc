doc: >-
  Growth on a nutrient, at a rate that saturates.
  The Michaelis-Menten uptake of Dugdale (1967), which is also Monod's (1949) growth. The consumer
  is measured by the nutrient that it holds.
ports:
  nutrient: {doc: What is taken up}
  consumer: {doc: What takes it up}
parameters:
  max_rate: {min: 0, doc: Uptake per unit of consumer per unit of time when the nutrient is plentiful}
  half_saturation: {min: 0, doc: The nutrient at which uptake is half that}
flows:
  uptake:
    from: nutrient
    to: consumer
    rate: max_rate * consumer * ratio(nutrient, half_saturation + nutrient)
tests:
  batch_culture:
    doc: Monod's equation integrated, with a total of 10
    with:
      stocks: {nutrient: 8, consumer: 2}
      parameters: {max_rate: 2, half_saturation: 5}
      run: {stop: (1.5 * log(6 / 2) - 0.5 * log(4 / 8)) / 2}
    expect:
      - abs(consumer - 6) < 1e-5
      - abs(nutrient - 4) < 1e-5
