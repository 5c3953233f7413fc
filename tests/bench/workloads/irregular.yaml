doc: The same landscape, with its regions and borders in the files that workloads.py writes.
extends: grid
tables:
  plots: plots.csv
  borders: borders.csv
