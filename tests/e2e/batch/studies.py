"""What the tests of studies share."""
import textwrap

# n = n0 exp(-k t), unless `blow` makes it reach infinity.
DECAY = """
    parameters: {k: {value: 1, min: 0}, n0: 1, blow: 0}
    stocks: {n: n0}
    flows:
      deaths: {from: n, rate: k * n}
      births: {to: n, rate: blow * n^2}
    run: {stop: 1, every: 0.5}
"""


def write_study(patchflow, sections, model=DECAY):
    patchflow.write("model.yaml", model)
    patchflow.write("study.yaml", "system: model\n" + textwrap.dedent(sections).lstrip("\n"))


def run_study(patchflow, sections, *flags, model=DECAY, command="batch", **options):
    write_study(patchflow, sections, model)
    return patchflow(command, "study.yaml", *flags, **options)


def sample_of(count):
    """Some of its scenarios fail, because k is below 0."""
    return f"""
        scenarios: {{"one, named": {{}}, two: {{n: 2 * k}}}}
        sample: {{count: {count // 2}, parameters: {{k: {{uniform: [-0.1, 2]}}}}}}
    """


def files_in(patchflow):
    return {path.name for path in patchflow.folder.iterdir()} - {"model.yaml", "study.yaml"}
