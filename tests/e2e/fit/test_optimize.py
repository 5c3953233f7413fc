"""Decisions in Schaefer's fishery, whose yield at rest is K E (1 - E / r)."""
import pytest


def optimize(patchflow, sections, **options):
    patchflow.write("fishery.yaml", """
        parameters: {effort: 0.1, r: 0.6}
        stocks: {cod: {initial: 500, steady: true}}
        parts:
          renewal: {use: logistic_growth, population: cod, r: r, K: 1000}
          fleet: {use: harvesting, population: cod, effort: effort}
        run: {stop: 1}
    """)
    patchflow.write("study.yaml", "system: fishery\nchoose: {effort: [0.01, 0.45]}\n"
                    "metrics: {landings: {mean: fleet.catch}, lowest: {min: cod}}\n" + sections)
    return patchflow("optimize", "study.yaml", "--json", "--starts", 3, **options)


@pytest.mark.parametrize("sections, effort", [
    ("maximize: landings", 0.3),
    ("minimize: lowest", 0.45),
    ("maximize: landings\nsubject_to: [lowest >= 700]", 0.18),
    ("maximize: landings\nsubject_to: [400 > lowest, landings > 0]", 0.36),
    ("maximize: landings\nsubject_to: [lowest == 800]", 0.12),
    ("maximize: landings\nsweep: {r: [0.5, 1]}", 1 / 3),
])
def test_the_best_effort(patchflow, sections, effort):
    assert optimize(patchflow, sections).json()["choice"]["effort"] == pytest.approx(effort, 1e-4)


def test_no_choice_is_allowed(patchflow):
    assert optimize(patchflow, "maximize: landings\nsubject_to: [lowest >= 2000]",
                    status=3).says("no choice is allowed", "lowest >= 2000")


@pytest.mark.parametrize("sections, phrase", [
    ("", "either what to 'maximize'"),
    ("maximize: landing", "no metric 'landing'"),
    ("maximize: landings\nsubject_to: [lowest > landings]", "a metric with a number"),
    ("maximize: landings\nsweep: {effort: [0.1, 0.2]}", "both chosen and varied"),
])
def test_mistakes(patchflow, sections, phrase):
    assert optimize(patchflow, sections, status=1).says(phrase)


def test_a_risk_over_replicates_is_held_to_its_limit(patchflow):
    """One animal dies within a year with the chance 1 - exp(-k), which is a half at log 2."""
    patchflow.write("model.yaml", """
        parameters: {k: 0.1}
        stocks: {n: 1}
        flows: {death: {from: n, rate: k * n}}
        run: {stop: 1, method: gillespie}
    """)
    patchflow.write("study.yaml", """
        system: model
        replicates: 200
        choose: {k: [0.01, 3]}
        metrics: {take: {final: k}, risk: {final: 1 - n}}
        maximize: take
        subject_to: [risk <= 0.5]
    """)
    best = patchflow("optimize", "study.yaml", "--json", "--starts", 2).json()
    assert best["metrics"]["risk"] == pytest.approx(0.5, abs=0.003)
    assert best["choice"]["k"] == pytest.approx(0.693, abs=0.2)


def test_mpi_ranks_are_refused(patchflow):
    launched = {"env": {"OMPI_COMM_WORLD_SIZE": "2"}, "status": 2}
    assert optimize(patchflow, "maximize: landings", **launched).says("MPI ranks", "--jobs")
