doc: >-
  An epidemic in three age groups, with vaccination and waning.
  Susceptible, exposed, infectious and immune people mix by a contact matrix, as in Anderson and May
  (1985). The old are vaccinated from day 30, and a second wave comes as immunity wanes. The numbers
  are invented.
parameters:
  beta: {value: 0.04, min: 0, max: 1, doc: The chance that a contact passes it on}
  latency: {value: 3, min: 0, unit: day, doc: The mean time from exposure to being infectious}
  illness: {value: 5, min: 0, unit: day, doc: The mean time for which a case is infectious}
  immunity: {value: 300, min: 0, unit: day, doc: The mean time for which immunity lasts}
  campaign: {value: 30, min: 0, unit: day, doc: When vaccination begins}
  size: {for: a in ages, value: a.size, min: 0, unit: person, doc: Everyone of this age}
tables:
  ages: # doses per susceptible person per day
    - {name: children, size: 20000, cases: 0, doses: 0}
    - {name: adults, size: 60000, cases: 10, doses: 0}
    - {name: seniors, size: 20000, cases: 0, doses: 0.05}
  contacts: {matrix: data/contacts.csv} # per day, of one in the row with all in the column
stocks:
  S: {for: a in ages, initial: "size[a] - a.cases", unit: person, doc: Susceptible}
  E: {for: a in ages, initial: 0, unit: person, doc: Exposed}
  I: {for: a in ages, initial: a.cases, unit: person, doc: Infectious}
  R: {for: a in ages, initial: 0, unit: person, doc: Immune}
parts:
  spread:
    use: contact_infection
    groups: ages
    contacts: contacts
    susceptible: S[*]
    infectious: I[*]
    exposed: E[*]
    size: size[*]
    beta: beta
  onset: {use: maturation, for: a in ages, juveniles: "E[a]", adults: "I[a]", rate: 1 / latency}
  healing: {use: recovery, for: a in ages, infected: "I[a]", recovered: "R[a]", gamma: 1 / illness}
  fading: {use: waning, for: a in ages, immune: "R[a]", susceptible: "S[a]", omega: 1 / immunity}
  programme:
    use: vaccination
    for: a in ages if a.doses > 0
    susceptible: S[a]
    immune: R[a]
    rate: step(a.doses, campaign)
    efficacy: 0.8
conserve:
  everyone: sum(S[*]) + sum(E[*]) + sum(I[*]) + sum(R[*])
run: {stop: 500, every: 1, unit: day}
