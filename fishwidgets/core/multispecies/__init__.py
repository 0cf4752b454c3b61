"""Species that interact: their joint yield, their dynamics and the flows between them."""

from .dynamics import Trajectories, predator_prey
from .food_web import FoodWeb, box_model, diet_overlap
from .joint_yield import JointYield, two_species_yield

__all__ = [
    "FoodWeb",
    "JointYield",
    "Trajectories",
    "box_model",
    "diet_overlap",
    "predator_prey",
    "two_species_yield",
]
