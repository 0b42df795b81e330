"""Optical efficiency at any position of the sun, from rays that are traced once per geometry."""

import contextlib
import hashlib
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import platformdirs

from heliosize.models.collectors.fresnel.section import Section
from heliosize.models.collectors.fresnel.tracer import trace
from heliosize.models.conditions.exposure import Array

_DEGREES = np.arange(-90, 91)
_RAYS = 8192  # at each degree, for a standard error of about 0.001
_RAYS_OVERHEAD = 131_072  # every modifier is divided by this one


@dataclass(frozen=True, eq=False)
class TransversalOptics:
    """The optical efficiency at each degree from −90 to 90, cosine included."""

    efficiencies: Array

    def efficiency(self, angle: Any = 0.0) -> Any:
        """At a transversal angle in radians (a number or an array); zero below the horizon."""
        return np.interp(np.degrees(angle), _DEGREES, self.efficiencies, left=0, right=0)

    def modifier(self, angle: Any) -> Any:
        """K_T of eq. 4."""
        return self.efficiency(angle) / self.efficiency()


def without_end_loss(facing: Any, slanting: Any, height: Any, length: Any) -> Any:
    """Eq. 5, K_L = cos θ − (H/L)·sin θ, for two terms in proportion to cos θ and |sin θ|.

    θ lies between the sun and the transversal plane. It is not the angle projected on the
    longitudinal plane, which would count part of the transversal cosine twice. A negative value
    means that all the light passes the end of the line.
    """
    return facing - height / length * slanting


@cache
def transversal_optics(section: Section) -> TransversalOptics:
    """Read from the user's cache folder, or else traced and kept there."""
    path = _cache_file(section)
    with contextlib.suppress(OSError, ValueError, EOFError):  # absent or damaged
        kept = np.load(path)
        if kept.shape == _DEGREES.shape and np.all((kept >= 0) & (kept <= 1)):
            return TransversalOptics(kept)
    efficiencies = _traced(section)
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}.npy")
        np.save(draft, efficiencies)
        draft.replace(path)
    return TransversalOptics(efficiencies)


def _traced(section: Section) -> Array:
    degrees = np.abs(_DEGREES) if section.mirrors.is_symmetric else _DEGREES
    traces = {
        degree: trace(section, np.radians(degree), _RAYS if degree else _RAYS_OVERHEAD, seed)
        for seed, degree in enumerate(np.unique(degrees))
    }
    return np.array([traces[degree].efficiency for degree in degrees])


def _cache_file(section: Section) -> Path:
    """Named by the geometry and by the code that traces it, so that it is never stale."""
    digest = hashlib.sha256(repr(section).encode())
    for module in ("section.py", "tracer.py", "optics.py"):
        digest.update(Path(__file__).with_name(module).read_bytes())
    return platformdirs.user_cache_path("heliosize") / "optics" / f"{digest.hexdigest()[:24]}.npy"
