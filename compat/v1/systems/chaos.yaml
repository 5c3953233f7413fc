doc: >-
  Chaos among four competing species.
  Lotka-Volterra competition with the coefficients of Vano, Wildenberg, Anderson, Noel and Sprott
  (2006), who give its largest Lyapunov exponent as 0.0203.
stocks: {p0: 0.5, p1: 0.5, p2: 0.75, p3: 0.25}
flows:
  growth0: {to: p0, rate: p0 * (1 - p0 - 1.09 * p1 - 1.52 * p2)}
  growth1: {to: p1, rate: 0.72 * p1 * (1 - p1 - 0.44 * p2 - 1.36 * p3)}
  growth2: {to: p2, rate: 1.53 * p2 * (1 - 2.33 * p0 - p2 - 0.47 * p3)}
  growth3: {to: p3, rate: 1.27 * p3 * (1 - 1.21 * p0 - 0.51 * p1 - 0.35 * p2 - p3)}
run: {stop: 1000}
