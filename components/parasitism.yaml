doc: >-
  Parasites, such as worms, that kill hosts in proportion to their load.
  The model of Anderson and May (1978), with loads spread as a negative binomial. Add the hosts' own
  births and deaths, and starvation of the parasites at their death rate plus the hosts'.
ports:
  host: {doc: The hosts}
  parasite: {doc: The adult parasites in all the hosts together}
parameters:
  virulence: {min: 0, doc: Rise in a host's death rate for each parasite that it carries}
  fecundity: {min: 0, doc: Infective stages shed per parasite per unit of time}
  half_saturation: {min: 0, doc: The number of hosts at which half the infective stages find one}
  k: {min: 0, doc: "The negative binomial's k, small when a few hosts carry most of the parasites"}
variables:
  load:
    doc: Parasites per host
    value: ratio(parasite, host)
flows:
  kills: {from: host, rate: virulence * parasite}
  births: {to: parasite, rate: fecundity * parasite * host / (half_saturation + host)}
  deaths:
    doc: Parasites lost with the hosts that they kill
    from: parasite
    rate: kills * (1 + load * (1 + 1 / k))
tests:
  equilibrium:
    with:
      stocks: {host: 4, parasite: 9}
      parameters: {virulence: 0.1, fecundity: 3, half_saturation: 10, k: 1}
      parts:
        breeding: {use: reproduction, population: host, alpha: 0.2}
        dying: {use: starvation, population: parasite, gamma: 0.5}
      run: {stop: 1000}
    expect:
      - abs(load - 0.2 / 0.1) < 1e-5
      - abs(3 * host / (10 + host) - (0.5 + 0.1 + 0.2 * 2)) < 1e-5
