doc: >-
  Spread of an infection among groups, by a contact matrix.
  The force of infection on a group is beta times its contacts with each group, times the share of
  that one who are infectious. See Anderson and May (1985). With no latent stage, bind exposed to
  the infectious.
ports:
  susceptible: {for: g in groups, doc: Those who can catch it}
  infectious: {for: g in groups, doc: Those who pass it on}
  exposed: {for: g in groups, doc: Where those who catch it go}
parameters:
  beta: {min: 0, unit: 1, doc: The chance that a contact passes it on}
  size: {for: g in groups, min: 0, doc: Everyone in the group}
tables:
  groups: {doc: "The groups, such as ages"}
  contacts: {doc: "A matrix: how many of the column one of the row meets per unit of time"}
variables:
  force:
    doc: Infections per susceptible individual per unit of time
    for: g in groups
    value: beta * sum(contacts[g][h] * ratio(infectious[h], size[h]) for h in groups)
flows:
  infections:
    for: g in groups
    from: susceptible[g]
    to: exposed[g]
    rate: force[g] * susceptible[g]
tests:
  constant_force:
    with:
      tables:
        groups: [{name: young, size: 10}, {name: old, size: 20}]
        contacts:
          - {row: young, column: young, value: 3}
          - {row: young, column: old, value: 2}
          - {row: old, column: young, value: 1}
      stocks: {susceptible: 8, infectious: 2, exposed: 0}
      parameters: {beta: 0.5, size: g.size}
      run: {stop: 2}
    expect:
      - abs(susceptible[young] - 8 * exp(-0.5 * (3 * 2 / 10 + 2 * 2 / 20) * 2)) < 1e-5
      - abs(exposed[old] - 8 * (1 - exp(-0.5 * 1 * 2 / 10 * 2))) < 1e-5
