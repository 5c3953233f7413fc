doc: >-
  Migration unsettles a region at rest.
  Region r11 of four_regions starts in balance, and stays there while foxes keep to their own
  regions. The more they move, the more it is drawn into the cycles of its neighbours.
system: four_regions
sweep:
  fox_mu: [0, 0.02, 0.05, 0.2]
