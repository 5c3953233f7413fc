doc: The same as driven_part, written as flows.
extends: driven_part
parts:
  grow: null
flows:
  growth:
    for: s in sites
    to: n[s]
    rate: (0.5 + s / count) * warmth * n[s] * (1 - n[s] / 100)
