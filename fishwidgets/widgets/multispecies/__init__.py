from ...ui import Topic
from .box_model import BoxModel
from .predator_prey import PredatorPrey
from .two_species_yield import TwoSpeciesYield

TOPIC = Topic("multispecies", "Multispecies", [TwoSpeciesYield, PredatorPrey, BoxModel])
