doc: >-
  Competitive exclusion between two species of shark.
  The blacktips start fewer but suffer less from each encounter, and drive the whitetips out. After
  Shiflet and Shiflet, Introduction to Computational Science.
parameters:
  crowding:
    value: 0
    min: 0
    doc: Harm from a shark of the same species, relative to one of the other
stocks:
  blacktip: {initial: 15, unit: blacktip}
  whitetip: {initial: 20, unit: whitetip}
parts:
  blacktip_breeding: {use: reproduction, population: blacktip, alpha: 1}
  whitetip_breeding: {use: reproduction, population: whitetip, alpha: 1}
  rivalry: {use: competition, a: blacktip, b: whitetip, on_a: 0.2, on_b: 0.27}
  blacktip_crowding: {use: disease, population: blacktip, zeta: crowding * 0.2}
  whitetip_crowding: {use: disease, population: whitetip, zeta: crowding * 0.27}
run: {stop: 5}
