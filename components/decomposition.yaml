doc: >-
  Decay of dead matter, which frees its nutrient.
  The first-order decay of Olson (1963). Under a steady litter fall L the detritus settles at L / k.
ports:
  detritus: {doc: The dead matter}
  nutrient: {doc: Where what it held goes}
parameters:
  k: {min: 0, doc: Decay per unit of detritus per unit of time}
flows:
  decay: {from: detritus, to: nutrient, rate: k * detritus}
tests:
  litter_builds_up:
    with:
      stocks: {detritus: 0, nutrient: 0}
      parameters: {k: 0.5}
      flows: {fall: {to: detritus, rate: 2}}
      run: {stop: 4}
    expect:
      - abs(detritus - 2 / 0.5 * (1 - exp(-0.5 * 4))) < 1e-5
      - abs(detritus + nutrient - 2 * 4) < 1e-5
