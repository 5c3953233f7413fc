doc: >-
  Three prey and three predators leave an unstable equilibrium.
  All six balance at 1, and a nudge to n1 sets off fast oscillations and a slow drift away. The
  equations are those of Lotka (1925) and Volterra (1926) for many species, with self-limited prey.
stocks: {n1: 1.1, n2: 1, n3: 1, p1: 1, p2: 1, p3: 1}
flows:
  n1_growth: {to: n1, rate: n1 * (56 - n1)}
  n2_growth: {to: n2, rate: n2 * (12 - n2)}
  n3_growth: {to: n3, rate: n3 * (35 - n3)}

  n1_kills: {from: n1, rate: n1 * (20 * p1 + 30 * p2 + 5 * p3)}
  n2_kills: {from: n2, rate: n2 * (p1 + 3 * p2 + 7 * p3)}
  n3_kills: {from: n3, rate: n3 * (4 * p1 + 10 * p2 + 20 * p3)}

  p1_births: {to: p1, rate: p1 * (20 * n1 + 30 * n2 + 35 * n3)}
  p2_births: {to: p2, rate: p2 * (3 * n1 + 3 * n2 + 3 * n3)}
  p3_births: {to: p3, rate: p3 * (7 * n1 + 8 * n2 + 20 * n3)}

  p1_deaths: {from: p1, rate: 85 * p1}
  p2_deaths: {from: p2, rate: 9 * p2}
  p3_deaths: {from: p3, rate: 35 * p3}
run: {stop: 40, every: 0.02}
