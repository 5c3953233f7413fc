doc: >-
  A fishery that opens for part of each year.
  Schaefer's (1954) model with a season, in years. The stock settles into a yearly cycle, or dies
  out if effort times the length of the season is above r.
parameters:
  r: {value: 0.8, min: 0, doc: Growth per fish per year when fish are rare}
  K: {value: 1000, min: 0, unit: fish, doc: The carrying capacity}
  effort: {value: 1.6, min: 0, doc: Catch per fish per year while the season is open}
  opens: {value: 0.5, min: 0, max: 1, doc: The time of year at which the season opens}
  season: {value: 0.25, min: 0, max: 1, doc: The share of the year for which it stays open}
stocks:
  fish: {initial: K, unit: fish}
  landed: {initial: 0, unit: fish, doc: The whole catch so far}
parts:
  renewal: {use: logistic_growth, population: fish, r: r, K: K}
variables:
  is_open: mod(time - opens, 1) < season
flows:
  catch:
    from: fish
    to: landed
    rate: if(is_open, effort * fish, 0)
run: {stop: 20, every: 0.05}
