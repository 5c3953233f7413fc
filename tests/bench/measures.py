"""Every measure that is not a comparison of solvers, by name."""
import chance
import fitting
import scaling

MEASURES = {**scaling.MEASURES, **chance.MEASURES, **fitting.MEASURES}
