"""The flat plate as its papers write it, solved apart from the product's blocks."""

import math

from CoolProp.CoolProp import PropsSI
from ht import laminar_entry_Seider_Tate
from scipy.optimize import fsolve

from heliosize.models.collectors.spec import read_collector
from heliosize.studies.cases.collector import catalogue

CP, VISCOSITY, CONDUCTIVITY, SIGMA = 4182, 1.028e-3, 0.58, 5.670374e-8
PRANDTL = CP * VISCOSITY / CONDUCTIVITY


def guanajuato(name="fitted", **keys):
    return read_collector(catalogue()[f"guanajuato-{name}"] | keys)


def hollands(plate, cover, gap, tilt):
    mean = (plate + cover) / 2
    rho, mu, k, cp = (PropsSI(key, "T", mean, "P", 101325, "Air") for key in "DVLC")
    driven = 9.80665 * (plate - cover) / mean * gap**3 * rho**2 * cp / (mu * k) * math.cos(tilt)
    if driven <= 1708:
        return k / gap
    cells = (1 - 1708 * math.sin(1.8 * tilt) ** 1.6 / driven) * (1 - 1708 / driven)
    return (1 + 1.44 * cells + max((driven / 5830) ** (1 / 3) - 1, 0)) * k / gap


def by_the_paper(spec, irradiance, inlet, flow, ambient=290.15, wind=2, tilt=30, back=0):
    """Outlet, plate and cover in K, from eqs. 2 to 6 with their log mean and their U_L."""
    area = spec.absorbing_area or spec.area
    reynolds = 4 * flow / spec.tubes / (math.pi * spec.tube_bore * VISCOSITY)
    nusselt = max(
        laminar_entry_Seider_Tate(reynolds, PRANDTL, spec.tube_length, spec.tube_bore), 3.66
    )
    film = nusselt * CONDUCTIVITY * math.pi * spec.tube_length * spec.tubes

    def radiative(a, b):
        return SIGMA * (a**2 + b**2) * (a + b)

    def misses(unknowns):
        outlet, plate, cover = unknowns
        gap = hollands(plate, cover, spec.gap, math.radians(tilt))
        gap += radiative(plate, cover) / (1 / spec.plate_emissivity + 1 / spec.cover_emissivity - 1)
        outside = 5.7 + 3.8 * wind + spec.cover_emissivity * radiative(cover, ambient)
        top = (plate - ambient) / (1 / gap + 1 / outside)
        absorbed = irradiance * spec.transmittance * spec.absorptance
        useful = flow * CP * (outlet - inlet)
        log_mean = (inlet - outlet) / math.log((plate - outlet) / (plate - inlet))
        return [
            useful - (absorbed - top) * area + back * (plate - ambient),
            useful - film * log_mean,
            gap * (plate - cover) - top,
        ]

    heat = area * (0.8 * irradiance - 5 * (inlet - ambient))
    start = [inlet + heat / (flow * CP), inlet + heat / (flow * CP) + heat / film, ambient + 10]
    found, _, status, message = fsolve(misses, start, full_output=True, factor=0.1)
    assert status == 1, message
    return found
