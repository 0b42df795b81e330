"""The two conventions in which a test certificate rates a collector."""

from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, ValidationInfo, field_validator, model_validator

from heliosize.models.collectors.modifier import AngleModifier, modified
from heliosize.models.collectors.spec import CollectorSpec
from heliosize.models.conditions.exposure import Array, Exposure
from heliosize.models.errors import InputError
from heliosize.models.quantities import (
    MASS_FLOW,
    WATER_DENSITY,
    WATER_HEAT_CAPACITY,
    Area,
    Efficiency,
    HeatTransferCoefficient,
    MassFlow,
    Number,
    PressureDrop,
    Unit,
)
from heliosize.models.spec import default

_STANDARD_TEST_FLOW = 0.02  # kg/s per m² of gross area, in ISO 9806 and ASHRAE 93
_FLOW_PER_AREA = Unit("kg/s/m**2", "0.02 kg/s/m^2", also=(("m/s", WATER_DENSITY),))
_FAR_FROM_TEST_FLOW = 4.0  # a factor, either way


class RatedSpec(CollectorSpec):
    """What both conventions share."""

    gross_area: Area
    """Outside area of one collector; results give this area."""
    aperture_area: Area | None = None
    """Needed where the ratings refer to it."""
    area_basis: Literal["gross", "aperture"] = "gross"
    """The area that the ratings refer to."""
    test_flow: MassFlow | None = None
    """Water flow in the test, through one collector or for each m² that the ratings refer to.
    Default: 0.02 kg/s per m² of gross area."""
    pressure_drop: PressureDrop = default("0 kPa")
    """At the test flow; it grows with the square of the flow."""
    iam: AngleModifier | None = None
    """Angle modifier. Without one, all beam counts as at normal incidence."""

    @field_validator("test_flow", mode="before")
    @classmethod
    def _for_one_collector(cls, given: Any, info: ValidationInfo) -> Any:
        """Solar Keymark sheets give it for each m²."""
        try:
            per_area = _FLOW_PER_AREA.read(given)
        except ValueError:
            return given
        is_aperture = info.data.get("area_basis") == "aperture"
        area = info.data.get("aperture_area" if is_aperture else "gross_area") or 1.0
        return MASS_FLOW.write(per_area * area)

    @model_validator(mode="after")
    def _has_its_area(self) -> Self:
        if self.area_basis == "aperture" and self.aperture_area is None:
            raise InputError("aperture_area", 'is missing, and area_basis is "aperture"')
        if self.aperture_area and "area_basis" not in self.model_fields_set:
            raise InputError(
                "area_basis", 'is missing; do the ratings refer to "gross" or "aperture"?'
            )
        if (self.aperture_area or 0) > self.gross_area:
            raise InputError("aperture_area", "exceeds the gross area")
        return self

    @property
    def area(self) -> float:
        return self.gross_area

    @property
    def rated_area(self) -> float:
        return (self.area_basis == "aperture" and self.aperture_area) or self.gross_area

    @property
    def rated_flow(self) -> float:
        return self.test_flow or _STANDARD_TEST_FLOW * self.gross_area

    def cautions(self, flow: float) -> list[str]:
        ratio = flow / self.rated_flow
        if 1 / _FAR_FROM_TEST_FLOW <= ratio <= _FAR_FROM_TEST_FLOW:
            return super().cautions(flow)
        tested = "its test flow" if self.test_flow else "the standard test flow"
        far = (
            f"The collector runs at {flow:.3g} kg/s, {ratio:.2g} times {tested} of "
            f"{self.rated_flow:.3g} kg/s. Its ratings and pressure drop may not hold that far away."
        )
        return [*super().cautions(flow), far]


class SrccSpec(RatedSpec):
    """``type = "srcc"``: efficiency against the inlet temperature, at a test flow."""

    type: str = "srcc"
    """The kind of collector."""
    fr_ta: Efficiency
    """The intercept, F_R(τα)."""
    fr_ul: Annotated[HeatTransferCoefficient, Field(gt=0)]
    """The slope, F_R·U_L, as a positive number."""

    line_stages: ClassVar[int] = 1
    usually_fitted: ClassVar[tuple[str, ...]] = ("fr_ta", "fr_ul")
    block_numbers: ClassVar[tuple[str, ...]] = ("fr_ta", "fr_ul", "pressure_drop")

    @model_validator(mode="after")
    def _could_have_been_measured(self) -> Self:
        if self.fr_ul * self.rated_area >= self.rated_flow * WATER_HEAT_CAPACITY:
            raise InputError(
                "test_flow", "is too small for this fr_ul and area; is the unit right?"
            )
        return self

    def block(self) -> Any:
        from heliosize.models.collectors.rated.block import SrccCollector

        return SrccCollector

    def optics(self, exposure: Exposure) -> dict[str, Array]:
        return modified(self.iam, exposure)

    def stagnation_rise(self, irradiance: float) -> float:
        return self.fr_ta * irradiance / self.fr_ul


class Iso9806Spec(RatedSpec):
    """``type = "iso9806"``: efficiency against the mean fluid temperature."""

    type: str = "iso9806"
    """The kind of collector."""
    eta0_beam: Efficiency
    """Peak efficiency for beam at normal incidence, η0,b."""
    a1: HeatTransferCoefficient
    """Heat loss coefficient."""
    a2: Annotated[float, Field(ge=0), Unit("W/m**2/K**2", "0.017 W/m^2/K^2")] = default(
        "0 W/m^2/K^2"
    )
    """Loss with the square of the temperature difference."""
    a8: Annotated[float, Field(ge=0), Unit("W/m**2/K**4", "1e-9 W/m^2/K^4")] | None = None
    """Loss with its fourth power, as concentrators are rated."""
    kd: Annotated[Number, Field(ge=0, le=2)] | None = None
    """Modifier for diffuse light. Default: the mean of `iam` if fixed, and 0 if tracking."""
    tracking: Literal["none", "trough", "fresnel"] = "none"
    """A `trough` turns about the field's axis, and its modifier excludes the cosine. A `fresnel`'s
    two-axis modifiers multiply the direct normal irradiance, so they include it."""

    usually_fitted: ClassVar[tuple[str, ...]] = ("eta0_beam", "a1")

    block_numbers: ClassVar[tuple[str, ...]] = ("eta0_beam", "a1", "a2", "kd", "pressure_drop")

    @model_validator(mode="after")
    def _fresnel_has_both_axes(self) -> Self:
        if self.tracking == "fresnel" and not (self.iam and self.iam.transversal):
            raise InputError("iam", "a Fresnel needs angles, transversal and longitudinal")
        return self

    @property
    def lies_level(self) -> bool:  # type: ignore[override]
        return self.tracking != "none"

    @property
    def rows_turn(self) -> bool:  # type: ignore[override]
        return self.tracking == "trough"

    def block(self) -> Any:
        from heliosize.models.collectors.rated.block import Iso9806Collector

        return Iso9806Collector

    def stagnation_rise(self, irradiance: float) -> float | None:
        if self.tracking != "none":
            return None  # it turns away from the sun
        roots = np.roots([self.a8 or 0, 0, self.a2, self.a1, -self.eta0_beam * irradiance])
        return max((float(root.real) for root in roots if abs(root.imag) < 1e-6), default=None)

    def on_aperture(self, exposure: Exposure) -> Array:
        if not self.rows_turn:
            return exposure.total
        return exposure.tracked_beam(1) * (exposure.sun_normal > 0) + exposure.diffuse

    def optics(self, exposure: Exposure) -> dict[str, Array]:
        if self.tracking == "none":
            return modified(self.iam, exposure, has_own_kd=self.kd is not None)
        along = np.arcsin(np.clip(exposure.sun_along, -1, 1))  # out of the transversal plane
        turns = self.rows_turn
        across = np.zeros_like(along) if turns else exposure.transversal
        factor = self.iam.of_sun(np.abs(along), across, along) if self.iam else 1.0
        beam = factor * (exposure.tracked_beam(1) if turns else exposure.beam_normal)
        is_up = exposure.sun_normal > 0
        return {"beam": beam * is_up, "diffuse": exposure.diffuse * (self.kd is not None)}
