doc: >-
  Nitrogen cycles through a closed plankton community.
  Nutrient, phytoplankton, zooplankton and detritus, a form that Franks (2002) reviews. Light and
  warmth bring a bloom each spring, which uses up the nutrient. The numbers are invented.
parameters:
  nitrogen: {value: 8, min: 1, unit: mmol/m^3, doc: The total in all four forms}
  warming: {value: 0, min: -5, unit: degC, doc: Added to the temperature all year}
  growth: {value: 0.6, min: 0, unit: 1/day, doc: Of phytoplankton at 10 degrees in average light}
  attack: {value: 0.3, min: 0, unit: m^3/(mmol*day), doc: Of the grazers at 10 degrees}
stocks:
  N: {initial: nitrogen - P - Z - D, unit: mmol/m^3, doc: Dissolved nutrient}
  P: {initial: 0.1, unit: mmol/m^3, doc: Phytoplankton}
  Z: {initial: 0.1, unit: mmol/m^3, doc: Zooplankton}
  D: {initial: 0.5, unit: mmol/m^3, doc: Detritus}
parts:
  light: {use: seasons, amplitude: 0.95, period: 365, peak: 172}
  water: {use: seasons, average: 10 + warming, amplitude: 6, period: 365, peak: 220}
  warmth: {use: q10, temperature: water.output, reference: 10}
  production:
    use: nutrient_uptake
    nutrient: N
    consumer: P
    max_rate: growth * light.output * warmth.output
    half_saturation: 1
  grazing:
    use: consumption
    prey: P
    predator: Z
    waste: D
    attack: attack * warmth.output
    handling: 1.5
    interference: 1
    efficiency: 0.6
  cell_deaths: {use: mortality, population: P, detritus: D, gamma: 0.08, zeta: 0.03}
  grazer_deaths: {use: mortality, population: Z, detritus: D, gamma: 0.03, zeta: 0.05}
  recycling: {use: decomposition, detritus: D, nutrient: N, k: 0.04 * warmth.output}
conserve:
  total: N + P + Z + D
run: {stop: 730, every: 1, unit: day}
