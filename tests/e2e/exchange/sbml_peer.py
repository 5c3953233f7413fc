"""Answers requests about SBML files, one line of JSON each, with libSBML and libRoadRunner.

It runs in the environment that `make peers` makes, and knows nothing of patchflow.
"""
import json
import sys

import libsbml
import roadrunner


def validate(document):
    # Our units are labels, which SBML's units cannot hold.
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
    document.checkConsistency()
    faults = (document.getError(i) for i in range(document.getNumErrors()))
    return [fault.getMessage() for fault in faults
            if fault.getErrorId() != libsbml.ParameterShouldHaveUnits]


def describe(model):
    formulas = {rule.getVariable(): rule.getMath() for rule in model.getListOfRules()}
    named = [*model.getListOfSpecies(), *model.getListOfParameters(), *model.getListOfReactions()]
    return {"ids": {item.getName(): item.getId() for item in named if item.isSetName()},
            "rules": {key: libsbml.formulaToL3String(math) for key, math in formulas.items()}}


def simulate(file, ids, times, settings, atol):
    """The columns of a run, and those of a second one after a reset."""
    runner = roadrunner.RoadRunner(file)
    if settings:
        for key, value in settings.items():
            runner[key] = value
        runner.reset()
    runner.integrator.relative_tolerance = 1e-11
    runner.integrator.absolute_tolerance = atol
    runner.integrator.maximum_num_steps = 1000000
    first = runner.simulate(times=times, selections=ids).T.tolist()
    runner.reset()
    return [first, runner.simulate(times=times, selections=ids).T.tolist()]


def answer(request):
    if "times" in request:
        return simulate(**request)
    document = libsbml.readSBMLFromFile(request["file"])
    return {"faults": validate(document), **describe(document.getModel())}


if __name__ == "__main__":
    for line in sys.stdin:
        try:
            reply = {"result": answer(json.loads(line))}
        except RuntimeError as error:
            reply = {"error": str(error)}
        print(json.dumps(reply), flush=True)
