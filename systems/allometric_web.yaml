doc: >-
  A food web whose rates all follow from body masses.
  The bioenergetic model of Yodzis and Innes (1992), with the constants for invertebrates of Brose,
  Williams and Martinez (2006). Time is scaled to the growth of a producer of mass 1. The web and
  the masses are invented.
parameters:
  r: {value: 1, min: 0, doc: The growth rate of a producer of mass 1}
  K: {value: 1, min: 0, doc: The carrying capacity of each producer}
  a_x: {value: 0.314, min: 0, doc: The metabolic rate of a consumer of mass 1}
  y: {value: 8, min: 0, doc: The greatest rate of assimilation over the metabolic rate}
  B0: {value: 0.5, min: 0, doc: The food at which feeding is half its greatest}
  hill: {value: 2, min: 1, doc: "1 for Holling's type II, and 2 for type III"}
tables:
  species:
    - {name: diatoms, mass: 1, is_producer: 1}
    - {name: flagellates, mass: 0.5, is_producer: 1}
    - {name: rotifers, mass: 20, is_producer: 0}
    - {name: daphnia, mass: 100, is_producer: 0}
    - {name: copepods, mass: 1000, is_producer: 0}
    - {name: shrimps, mass: 20000, is_producer: 0}
  links: # each consumer's preferences add to 1
    - {consumer: rotifers, resource: flagellates, preference: 1, efficiency: 0.45}
    - {consumer: daphnia, resource: diatoms, preference: 0.8, efficiency: 0.45}
    - {consumer: daphnia, resource: flagellates, preference: 0.2, efficiency: 0.45}
    - {consumer: copepods, resource: rotifers, preference: 0.7, efficiency: 0.85}
    - {consumer: copepods, resource: daphnia, preference: 0.3, efficiency: 0.85}
    - {consumer: shrimps, resource: daphnia, preference: 0.5, efficiency: 0.85}
    - {consumer: shrimps, resource: copepods, preference: 0.5, efficiency: 0.85}
stocks:
  biomass: {for: s in species, initial: 0.5}
  waste: {initial: 0, doc: All that has been eaten and not assimilated}
parts:
  producer:
    use: logistic_growth
    for: s in species if s.is_producer
    population: biomass[s]
    r: r * s.mass^-0.25
    K: K
  metabolism:
    use: starvation
    for: s in species if not s.is_producer
    population: biomass[s]
    gamma: a_x * s.mass^-0.25
  feeding:
    use: consumption
    for: l in links
    prey: biomass[l.resource]
    predator: biomass[l.consumer]
    waste: waste
    efficiency: l.efficiency
    hill: hill
    handling: l.efficiency / (y * metabolism[l.consumer].gamma)
    attack: l.preference / (feeding[l].handling * B0^hill)
    other_prey: >-
      sum(o.preference * (biomass[o.resource] / B0)^hill
      for o in links if o.consumer == l.consumer and o.resource != l.resource)
run: {stop: 150, select: ["biomass[*]"]}
