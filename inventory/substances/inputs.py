from typing import Annotated

from pydantic import Field

from methods.core.fields import About, Model
from methods.core.substances import OwnSubstance


class DirectoryInput(Model):
    substances: Annotated[list[OwnSubstance], Field(max_length=1_000), About("Свои вещества")] = []
