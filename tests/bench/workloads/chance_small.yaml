doc: An endemic infection, which keeps up a steady pace of jumps
parameters: {size: 10000, beta: 0.3, gamma: 0.1, waning: 0.05}
stocks: {S: 0.4 * size, I: 0.2 * size, R: 0.4 * size}
flows:
  infections: {from: S, to: I, rate: beta / size * S * I}
  recoveries: {from: I, to: R, rate: gamma * I}
  losses: {from: R, to: S, rate: waning * R}
run: {stop: 30000, every: 30000, method: gillespie}
