"""The stochastic workloads in libRoadRunner and in vectorised NumPy. Prints the seconds."""
import sys
import time

import numpy


def roadrunner(sbml, stop):
    from roadrunner import RoadRunner
    model = RoadRunner(sbml)
    model.setIntegrator("gillespie")
    model.integrator.variable_step_size = False
    return lambda: model.simulate(0, float(stop), 2)


def patches(stop, dt):
    """workloads/chance_patches.yaml, with the same Euler-multinomial leaps."""
    def run():
        chance, n = numpy.random.default_rng(1), numpy.full((100, 100), 100)
        for _ in range(round(float(stop) / step)):
            hazard = n / 100 + 0.4
            births = chance.poisson(n * step)
            leaving = chance.binomial(n, -numpy.expm1(-hazard * step))
            moving = chance.binomial(leaving, 0.4 / hazard)
            n += births - leaving
            for k, (shift, axis) in enumerate([(1, 0), (-1, 0), (1, 1), (-1, 1)]):
                these = chance.binomial(moving, 1 / (4 - k)) if k < 3 else moving
                n += numpy.roll(these, shift, axis)
                moving = moving - these
    step = float(dt)
    return run


def replicates(stop, dt, count):
    """workloads/chance_small.yaml, with all the replicates in one array."""
    def run():
        chance = numpy.random.default_rng(1)
        s, i, r = (numpy.full(int(count), start) for start in (4000, 2000, 4000))
        for _ in range(round(float(stop) / step)):
            infections = chance.binomial(s, -numpy.expm1(-0.3 / 10000 * i * step))
            recoveries = chance.binomial(i, -numpy.expm1(-0.1 * step))
            losses = chance.binomial(r, -numpy.expm1(-0.05 * step))
            s += losses - infections
            i += infections - recoveries
            r += recoveries - losses
    step = float(dt)
    return run


if __name__ == "__main__":
    work = {"roadrunner": roadrunner, "patches": patches, "replicates": replicates}
    ready = work[sys.argv[1]](*sys.argv[2:])
    began = time.process_time()
    ready()
    print(f"solve time: {time.process_time() - began} s", file=sys.stderr)
