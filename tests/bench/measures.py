"""Every measure that is not a comparison of solvers, by name."""
import chance
import scaling

MEASURES = {**scaling.MEASURES, **chance.MEASURES}
