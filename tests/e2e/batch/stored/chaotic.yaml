system: chaos
sweep: {p0: {from: 0.3, to: 0.6, count: 6}}
run: {stop: 3000}
