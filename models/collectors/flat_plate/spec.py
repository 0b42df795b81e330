"""A flat plate, described by its construction."""

from typing import Any, ClassVar, Literal, Self

from pydantic import model_validator

from heliosize.models.collectors.modifier import AngleModifier, modified
from heliosize.models.collectors.spec import CollectorSpec
from heliosize.models.conditions.exposure import Array, Exposure
from heliosize.models.errors import InputError
from heliosize.models.quantities import Area, Conductivity, Count, Efficiency, Length
from heliosize.models.spec import default


class FlatPlateSpec(CollectorSpec):
    """``type = "flat-plate"``: one glass cover over a plate with parallel tubes."""

    type: str = "flat-plate"
    """The kind of collector."""
    length: Length
    """Outside length."""
    width: Length
    """Outside width."""
    absorbing_area: Area | None = None
    """The area that absorbs and loses heat. Default: the gross area."""
    tubes: Count
    """Number of parallel tubes."""
    tube_length: Length
    """Length of one tube."""
    tube_bore: Length
    """Inner diameter of a tube."""
    header_bore: Length = default("21 mm")
    """Inner diameter of the two headers."""
    gap: Length
    """Distance from plate to cover."""
    transmittance: Efficiency
    """Of the cover, at normal incidence."""
    absorptance: Efficiency
    """Of the plate."""
    cover_emissivity: Efficiency
    """Of the cover, for heat radiation."""
    plate_emissivity: Efficiency
    """Of the plate, for heat radiation."""
    back_insulation: Length | None = None
    """Thickness. Without it, no heat is lost through the back."""
    edge_insulation: Length | None = None
    """Thickness. Without it, no heat is lost through the edges."""
    insulation_conductivity: Conductivity = default("0.04 W/m/K")
    """Of the back and edge insulation."""
    tube_flow: Literal["blended", "laminar"] = "blended"
    """`laminar` keeps the laminar Nusselt number at any flow, as the papers' collectors need."""
    iam: AngleModifier | None = None
    """Angle modifier. Without one, all light counts as at normal incidence."""

    usually_fitted: ClassVar[tuple[str, ...]] = ("absorptance", "plate_emissivity")
    block_numbers: ClassVar[tuple[str, ...]] = (
        *("tube_length", "tube_bore", "header_bore", "gap", "transmittance", "absorptance"),
        *("cover_emissivity", "plate_emissivity"),
        *("back_insulation", "edge_insulation", "insulation_conductivity"),
    )

    @model_validator(mode="after")
    def _fits_its_frame(self) -> Self:
        if (self.absorbing_area or 0) > self.area * (1 + 1e-9):
            raise InputError("absorbing_area", f"exceeds the gross area of {self.area:.4g} m^2")
        return self

    @property
    def area(self) -> float:
        return self.length * self.width

    def block(self) -> Any:
        from heliosize.models.collectors.flat_plate.block import FlatPlate

        return FlatPlate

    def optics(self, exposure: Exposure) -> dict[str, Array]:
        return modified(self.iam, exposure)
