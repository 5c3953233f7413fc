doc: The first two scenarios fail.
system: model
sweep: {r: {from: -0.04, to: 1.28, count: 67}}
