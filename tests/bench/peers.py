"""The peers, and the methods of each that are worth trying on each workload that it runs."""
import dataclasses
from pathlib import Path

HERE = Path(__file__).resolve().parent
PYTHON = ["{}/venv/bin/python", "-B"]
RSCRIPT = ["Rscript", HERE / "peer_desolve.R"]


@dataclasses.dataclass
class Peer:
    name: str
    title: str
    program: list  # {} stands for the build folder
    methods: dict  # the likeliest first, so that the search can cut the others short
    has_c_rates: bool = False

    def command(self, folder, workload, method, rtol, atol):
        return [str(word).replace("{}", str(folder)) for word in self.program] + [
            workload.kind, method, rtol, atol]


HAND = Peer("hand", "By hand in C", ["{}/peer-hand"], {
    "sweep": ["dop853 lanes"],
    **{name: ["dop853"] for name in ("landscape", "irregular", "web", "three", "twelve")},
})

CVODE = Peer("cvode", "CVODE, rates in C", ["{}/peer-cvode"], {
    "sweep": ["adams", "adams fused", "adams dense", "bdf dense"],
    "landscape": ["adams", "adams fused", "bdf gmres"],
    "irregular": ["adams", "adams fused"],
    "stiff": ["bdf klu", "bdf klu fused", "adams klu", "bdf gmres"],
    "web": ["adams", "adams fused", "bdf gmres", "adams gmres", "bdf dense"],
}, has_c_rates=True)

DESOLVE = Peer("desolve", "deSolve, rates in C", [*RSCRIPT, "{}/rates.so"], {
    "sweep": ["adams", "lsoda", "vode adams", "rk45dp7", "rk45ck"],
    "landscape": ["adams", "rk78dp", "vode adams", "rk45dp7"],
    "irregular": ["rk78dp", "adams", "rk45dp7"],
    "stiff": ["lsodes", "rk45ck"],
    "web": ["adams", "rk78dp", "rk45dp7", "rk45ck", "vode adams", "lsoda", "bdf"],
    **{name: ["lsoda", "adams", "vode adams", "rk45ck", "rk45dp7"] for name in ("three", "twelve")},
}, has_c_rates=True)

SCIPY = Peer("scipy", "SciPy with Numba", [*PYTHON, HERE / "peer_scipy.py"], {
    "sweep": ["odeint", "ode dop853", "ode vode", "solve_ivp DOP853"],
    "landscape": ["ode dop853", "solve_ivp DOP853", "ode vode", "ode dopri5"],
    "irregular": ["ode dop853", "solve_ivp DOP853"],
    "stiff": ["solve_ivp BDF", "odeint band", "solve_ivp RK45", "solve_ivp Radau"],
    "web": ["ode dop853", "ode dopri5", "odeint", "ode vode", "solve_ivp DOP853"],
})

ROADRUNNER = Peer("roadrunner", "libRoadRunner", [*PYTHON, HERE / "peer_roadrunner.py"], {
    "sweep": ["adams", "bdf", "rk45"],
    "landscape": ["adams"],
    "stiff": ["adams", "bdf"],
    "web": ["adams", "bdf", "rk45"],
})

PEERS = [HAND, CVODE, DESOLVE, SCIPY, ROADRUNNER]

# These take minutes, so they run last, and only when asked for.
SLOW = {("landscape", "roadrunner"), ("stiff", "roadrunner")}

# None of these shares any code with patchflow.
REFERENCES = {"sweep": (DESOLVE, "rk45ck"), "landscape": (SCIPY, "ode dop853"),
              "irregular": (SCIPY, "ode dop853"), "stiff": (DESOLVE, "lsodes"),
              "web": (SCIPY, "ode dop853"), "three": (DESOLVE, "rk45ck"),
              "twelve": (DESOLVE, "rk45ck")}
