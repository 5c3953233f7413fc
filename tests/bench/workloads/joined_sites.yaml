doc: The same sites in a row, with migration between neighbours.
extends: sites.yaml
tables: {borders: {neighbours: sites}}
flows:
  migration: {for: b in borders, from: "n[b.from]", to: "n[b.to]", rate: "(n[b.from] - n[b.to]) / 20"}
