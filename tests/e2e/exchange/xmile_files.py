"""Builds small XMILE files for the tests of `patchflow import`."""
from xml.sax.saxutils import escape, quoteattr

NAMESPACE = "http://docs.oasis-open.org/xmile/ns/XMILE/v1.0"
NON_NEGATIVE = "<non_negative/>"


def variable(kind, name, equation, *inside, dims=()):
    shape = "".join(f'<dim name="{dim}"/>' for dim in dims)
    return (f"<{kind} name={quoteattr(name)}>"
            + (f"<dimensions>{shape}</dimensions>" if dims else "")
            + ("" if equation is None else f"<eqn>{escape(str(equation))}</eqn>")
            + "".join(inside) + f"</{kind}>")


def aux(name, equation, *inside, dims=()):
    return variable("aux", name, equation, *inside, dims=dims)


def flow(name, equation, *inside, dims=()):
    return variable("flow", name, equation, *inside, dims=dims)


def stock(name, equation, *inside, ins=(), outs=(), dims=()):
    ends = [f"<inflow>{f}</inflow>" for f in ins] + [f"<outflow>{f}</outflow>" for f in outs]
    return variable("stock", name, equation, *ends, *inside, dims=dims)


def element(subscript, equation=None, inside=""):
    equation = "" if equation is None else f"<eqn>{escape(str(equation))}</eqn>"
    return f'<element subscript="{subscript}">{equation}{inside}</element>'


def module(name, **sources):
    links = "".join(f'<connect to="{to}" from="{source}"/>' for to, source in sources.items())
    return f'<module name="{name}">{links}</module>'


def submodel(name, *variables):
    return f'<model name="{name}"><variables>{"".join(variables)}</variables></model>'


def dimensions(**sizes):
    """A number gives a numbered dimension, and a list a named one."""
    def dim(name, size):
        if isinstance(size, int):
            return f'<dim name="{name}" size="{size}"/>'
        return f'<dim name="{name}">' + "".join(f'<elem name="{e}"/>' for e in size) + "</dim>"
    return "<dimensions>" + "".join(dim(*pair) for pair in sizes.items()) + "</dimensions>"


def document(*variables, start=0, stop=4, dt=1, method="Euler", vendor="tests", top=""):
    """The first variable is on line 4, and each other on the next."""
    return "\n".join([
        f'<xmile version="1.0" xmlns="{NAMESPACE}"><header><vendor>{vendor}</vendor></header>',
        f'<sim_specs method="{method}"><start>{start}</start><stop>{stop}</stop><dt>{dt}</dt>'
        "</sim_specs>",
        f"{top}<model><variables>", *variables, "</variables></model></xmile>"])


def convert(patchflow, text, status=0):
    """Imports the text to model.yaml."""
    patchflow.write("model.xmile", text if isinstance(text, bytes) else text.encode())
    result = patchflow("import", "model.xmile", "-o", "model.yaml", status=status)
    assert (patchflow.folder / "model.yaml").exists() == (status == 0)
    return result


def simulate(patchflow, *variables, **settings):
    """Imports and runs. The result has what the import said as its `err`."""
    imported = convert(patchflow, document(*variables, **settings))
    result = patchflow("run", "model.yaml", "--select", "*")
    result.err = imported.err
    return result


def refuse(patchflow, *variables, **settings):
    return convert(patchflow, document(*variables, **settings), status=1)
