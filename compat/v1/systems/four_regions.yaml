doc: >-
  Four ecosystems in a square, joined by migration.
  Each is a three_tier_disease. Region r11 starts at rest, and stays there until foxes from its
  neighbours unsettle it. After Michael Tiller's component version of Lotka-Volterra.
parameters:
  fox_mu: {value: 0.2, min: 0, doc: Moves along each link per fox per unit of time}
  wolf_mu: {value: 0, min: 0, doc: Moves along each link per wolf per unit of time}
parts:
  r11: {use: three_tier_disease, steady_state: true}
  r12: {use: three_tier_disease}
  r21: {use: three_tier_disease}
  r22: {use: three_tier_disease}

  foxes_r11_r12: {use: migration, a: r11.foxes, b: r12.foxes, mu: fox_mu}
  foxes_r21_r22: {use: migration, a: r21.foxes, b: r22.foxes, mu: fox_mu}
  foxes_r11_r21: {use: migration, a: r11.foxes, b: r21.foxes, mu: fox_mu}
  foxes_r12_r22: {use: migration, a: r12.foxes, b: r22.foxes, mu: fox_mu}

  wolves_r11_r12: {use: migration, a: r11.wolves, b: r12.wolves, mu: wolf_mu}
  wolves_r21_r22: {use: migration, a: r21.wolves, b: r22.wolves, mu: wolf_mu}
  wolves_r11_r21: {use: migration, a: r11.wolves, b: r21.wolves, mu: wolf_mu}
  wolves_r12_r22: {use: migration, a: r12.wolves, b: r22.wolves, mu: wolf_mu}
run: {stop: 1000}
