"""SciPy's solvers, with rates compiled by Numba. The sizes are compiled in as constants."""
import numba
import numpy as np
from scipy import integrate, sparse

import peer

# Leave to reorder sums would turn the food web's loops into vector gathers, which are slower.
compiled = numba.njit(fastmath={"contract"}, error_model="numpy")
MAX_STEPS = 10**8


@compiled
def live(y, change):
    for i in range(y.shape[1]):
        rabbits, foxes, wolves = y[0, i], y[1, i], y[2, i]
        change[0, i] = rabbits * (0.1 - 0.02 * (foxes + wolves) - 0.001 * rabbits)
        change[1, i] = foxes * (0.02 * rabbits - 0.04 * wolves - 0.4)
        change[2, i] = wolves * (0.01 * rabbits + 0.08 * foxes - 0.4)


def sweep_rates(problem):
    @compiled
    def rates(time, y, parameters):
        change = np.empty(12)
        live(y.reshape(3, 4), change.reshape(3, 4))
        change[1] += (parameters[1] - 0.1) * y[1]
        for i in range(4, 8):
            change[i] += parameters[0] * (y[i ^ 1] + y[i ^ 2] - 2 * y[i])
        return change
    return rates


def grid_rates(problem):
    side = int(problem.integers[0])
    last = side - 1

    @compiled
    def rates(time, y, parameters):
        change, mu = np.empty_like(y), parameters[0]
        live(y.reshape(3, side * side), change.reshape(3, side * side))
        rows, changes = y.reshape(3 * side, side), change.reshape(3 * side, side)
        for row in range(3 * side):
            n, out = rows[row], changes[row]
            up, down = rows[row - (row % side > 0)], rows[row + (row % side < last)]
            out[0] += mu * (up[0] + down[0] + n[1] - 3 * n[0])
            for i in range(last - 1):  # from 0, so that Numba sees that no index is negative
                out[i + 1] += mu * (up[i + 1] + down[i + 1] + n[i] + n[i + 2] - 4 * n[i + 1])
            out[last] += mu * (up[last] + down[last] + n[last - 1] - 3 * n[last])
        return change
    return rates


def sites_rates(problem):
    n = int(problem.integers[0])
    first, neighbours = problem.integers[1:n + 2].copy(), problem.integers[n + 2:].copy()

    @compiled
    def rates(time, y, parameters):
        change, mu = np.empty_like(y), parameters[0]
        amounts, out = y.reshape(3, n), change.reshape(3, n)
        live(amounts, out)
        for i in range(n):
            count = first[i + 1] - first[i]
            rabbits = foxes = wolves = 0.0
            for link in range(first[i], first[i + 1]):
                rabbits += amounts[0, neighbours[link]]
                foxes += amounts[1, neighbours[link]]
                wolves += amounts[2, neighbours[link]]
            out[0, i] += mu * (rabbits - count * amounts[0, i])
            out[1, i] += mu * (foxes - count * amounts[1, i])
            out[2, i] += mu * (wolves - count * amounts[2, i])
        return change
    return rates


def web_rates(problem):
    n = int(problem.integers[0])
    first, others = problem.integers[1:2 * n + 2].copy(), problem.integers[2 * n + 2:].copy()

    @compiled
    def rates(time, y, parameters):
        growth, crowding = parameters[:n], parameters[n:2 * n]
        handling, efficiency = parameters[2 * n:3 * n], parameters[3 * n:4 * n]
        attack, change, searching = parameters[4 * n:], np.empty(n), np.empty(n)
        for i in range(n):
            food = 0.0
            for link in range(first[i], first[i + 1]):
                food += attack[link] * y[others[link]]
            share = 1 / (1 + handling[i] * food)
            searching[i] = share * y[i]
            change[i] = growth[i] - crowding[i] * y[i] + efficiency[i] * food * share
        for i in range(n):
            danger = 0.0
            for link in range(first[n + i], first[n + i + 1]):
                danger += attack[link] * searching[others[link]]
            change[i] = y[i] * (change[i] - danger)
        return change
    return rates


def grid_jacobian(side, mu):
    line = sparse.diags([1.0, [-1.0] + [-2.0] * (side - 2) + [-1.0], 1.0], [-1, 0, 1], (side, side))
    moves = sparse.kron(sparse.eye(3), mu * sparse.kronsum(line, line), "csc")
    offsets = np.arange(-2, 3) * side * side

    def jacobian(time, y, parameters):
        r, f, w = y.reshape(3, -1)
        own = [0.1 - 0.02 * (f + w) - 0.002 * r, 0.02 * r - 0.04 * w - 0.4,
               0.01 * r + 0.08 * f - 0.4]
        diagonals = [0.01 * w, np.r_[0.02 * f, 0.08 * w], np.ravel(own),
                     np.r_[-0.02 * r, -0.04 * f], -0.02 * r]
        return moves + sparse.diags(diagonals, offsets, format="csc")
    return jacobian


def by_region(problem, rates):
    """Puts each region's species side by side, which makes the grid's Jacobian a narrow band."""
    order = np.arange(problem.initial.size).reshape(3, -1).T.ravel()
    back = np.argsort(order)
    problem.initial, problem.columns = problem.initial[order], back[problem.columns]
    return compiled(lambda time, y, parameters: rates(time, y[back], parameters)[order])


def with_solve_ivp(problem, rates, method, options):
    if method in ("BDF", "Radau") and problem.kind == "grid":
        options["jac"] = grid_jacobian(int(problem.integers[0]), problem.parameters[0, 0])
    return lambda parameters: integrate.solve_ivp(
        rates, problem.times[[0, -1]], problem.initial, method, problem.times[1:],
        args=(parameters,), **options).y[problem.columns].T


def with_odeint(problem, rates, method, options):
    if method == "band":
        rates = by_region(problem, rates)
        options["ml"] = options["mu"] = 3 * int(problem.integers[0])
    rates(0.0, problem.initial, problem.parameters[0])
    return lambda parameters: integrate.odeint(
        rates, problem.initial, problem.times, (parameters,), tfirst=True, mxstep=MAX_STEPS,
        **options)[1:, problem.columns]


def with_ode(problem, rates, method, options):
    def solve(parameters):
        solver = integrate.ode(lambda time, y: rates(time, y, parameters))
        solver.set_integrator(method, nsteps=MAX_STEPS, **options)
        solver.set_initial_value(problem.initial.copy())
        rows = [solver.integrate(time)[problem.columns] for time in problem.times[1:]]
        if not solver.successful():
            raise SystemExit(f"{method} gave up")
        return rows
    return solve


def load(problem):
    makers = {"sweep": sweep_rates, "grid": grid_rates, "sites": sites_rates, "web": web_rates}
    rates = makers[problem.kind](problem)
    rates(0.0, problem.initial, problem.parameters[0])
    interface, _, method = problem.method.partition(" ")
    prepare = {"solve_ivp": with_solve_ivp, "odeint": with_odeint, "ode": with_ode}[interface]
    return prepare(problem, rates, method, {"rtol": problem.rtol, "atol": problem.atol})


if __name__ == "__main__":
    peer.main(load)
