"""What the tests of the command line and of its output run on."""
MODELS = {
    "decay.yaml": """
        parameters: {k: 1}
        stocks: {n: 8}
        flows: {loss: {from: n, rate: k * n}}
        run: {stop: 2, every: 1}
    """,
    # Empty at time 2.5.
    "drained.yaml": """
        stocks: {cod: 5}
        flows: {quota: {from: cod, rate: 2}}
        run: {stop: 4, every: 1}
    """,
    "restless.yaml": """
        stocks: {deer: {initial: 1, steady: true}}
        flows: {arrivals: {to: deer, rate: 1}}
        run: {stop: 1}
    """,
    # Starts with a warning: too few rabbits to feed a fox.
    "extinct.yaml": """
        stocks:
          rabbits: {initial: 5, steady: true}
          foxes: {initial: 5, steady: true}
          x: {initial: 0, negative: allow}
        flows:
          growth: {to: rabbits, rate: rabbits * (1 - rabbits / 10)}
          kills: {from: rabbits, rate: 0.1 * rabbits * foxes}
          births: {to: foxes, rate: 0.01 * rabbits * foxes}
          deaths: {from: foxes, rate: 0.5 * foxes}
          swing: {to: x, rate: cos(time)}
        run: {stop: 1}
    """,
}


def new_files(folder):
    return sorted(path.name for path in folder.iterdir() if path.name not in MODELS)
