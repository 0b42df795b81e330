"""Where a weather file was recorded, and on which clock."""

import math
import re
from itertools import pairwise

from heliosize.models.conditions.place import HOUR, nearest_zone, write_offset, zone_problem
from heliosize.models.conditions.sun import Site
from heliosize.models.errors import InputError
from heliosize.studies.readers.column import name_and_unit, plain
from heliosize.studies.readers.table import Table
from heliosize.studies.readers.weather.options import WeatherOptions

_NAMES = {
    "latitude": ("latitude", "lat"),
    "longitude": ("longitude", "lon", "long", "lng"),
    "elevation": ("elevation", "elev", "altitude"),
    "zone": ("time zone", "timezone", "tz", "utc offset"),
    "local zone": ("local time zone",),
    "zone seconds": ("utc offset seconds",),
    "delay": ("irradiance time offset",),
    "slope": ("slope",),
}
_FACTS = {plain(name): fact for fact, names in _NAMES.items() for name in names}
_SIDE = r"[NSEW]|north|south|east|west"
_NUMBER = re.compile(
    r"(?:UTC|GMT)? ?([-+]?\d+(?:[.,]\d+)?(?:e[-+]\d\d?)?)(?::(\d\d))? ?(°|deg\w*\.?|m|h|ft|feet)?"
    rf" ?((?:{_SIDE})\b)?",
    re.IGNORECASE,
)
_STATED = re.compile(
    rf"\b({'|'.join(name.replace(' ', '[ _]') for names in _NAMES.values() for name in names)})"
    rf"( *[(\[][^)\]]*[)\]])?[ \t:=|]+((?>{_NUMBER.pattern}))(?![\d°'′]| \d| ?O\b)",
    re.IGNORECASE,
)
_FOOT = 0.3048


def number_in(text: str, unit: str | None = None) -> float | None:
    """The value of "45,5", "106.1 W", "3900 ft" or "UTC+5:30". ``unit`` may hold the W or ft."""
    found = _NUMBER.fullmatch(text.strip().replace("−", "-"))
    if not found:
        return None
    size = abs(float(found[1].replace(",", "."))) + int(found[2] or 0) / 60
    words = set(re.findall("[a-z]+", f"{found[3] or ''} {found[4] or ''} {unit or ''}".lower()))
    size *= _FOOT if words & {"ft", "feet"} else 1
    # "(N positive, S negative)" names both sides, and leaves the sign as it is.
    sides = {word[0] for word in words if re.fullmatch(_SIDE, word, re.IGNORECASE)}
    is_reversed = sides in ({"s"}, {"w"}) and not words & {"negative", "minus"}
    return -size if found[1].startswith("-") or is_reversed else size


def facts_in(table: Table) -> dict[str, float]:
    """What the titles or constant columns state, under the keys of `_NAMES`.

    "zone" is that of the stamps, and "delay" the hours from a stamp to its irradiance.
    """
    stated = [
        (column.header, column.joined[:50].split("\0")[0])
        for column in table.columns
        if plain(column.name) not in _NAMES["elevation"]  # which may be the sun's
    ]
    for row in table.titles:
        line = "|".join(row).replace("−", "-")
        stated += [(found[1] + (found[2] or ""), found[3]) for found in _STATED.finditer(line)]
    for names, values in pairwise(table.titles):
        if len(names) > 1 and not any(number_in(name) is not None for name in names):
            stated += zip(names, values, strict=False)
    split = ((*name_and_unit(header.strip()), text) for header, text in stated)
    found = ((_FACTS.get(plain(name)), number_in(text, unit)) for name, unit, text in split)
    facts = {fact: value for fact, value in found if fact and value is not None}
    if "zone seconds" in facts:
        facts["zone"] = facts.pop("zone seconds") / HOUR
    return facts


def locate(
    source: str, facts: dict[str, float], stamped: float | None, options: WeatherOptions
) -> tuple[Site, float, list[str]]:
    """The site, the offset from UTC of the file's stamps, and notes.

    ``stamped`` is that offset where the stamps themselves, or the options, give it.
    """
    latitude, longitude = (
        _angle(source, name, facts, options) for name in ("latitude", "longitude")
    )
    if stamped is None and ("utc" in facts or "zone" in facts):
        stamped = facts.get("zone", 0) * HOUR
    local = options.utc_offset
    if local is None:
        local = facts["local zone"] * HOUR if "local zone" in facts else stamped or None
    if local is None and facts.get("zone") == 0 and -25 < math.degrees(longitude) < 2:
        local = 0.0  # from Iceland to Ghana, UTC is the local time
    notes = []
    if local is None:
        local = nearest_zone(longitude)
        notes.append(
            f"it does not give the site's standard time, in which loads are stated; "
            f"{write_offset(local)} was taken from the longitude, or set weather.utc_offset"
        )
    if problem := zone_problem(longitude, local):
        raise InputError(source, f"{problem}. Set weather.longitude or weather.utc_offset")
    elevation = facts.get("elevation", 0.0) if options.elevation is None else options.elevation
    if not -500 <= elevation <= 9000:
        notes.append(f"its elevation of {elevation:g} m is impossible, and sea level was taken")
        elevation = 0.0
    return Site(latitude, longitude, elevation, local), local if stamped is None else stamped, notes


def _angle(source: str, name: str, facts: dict[str, float], options: WeatherOptions) -> float:
    if (given := getattr(options, name)) is not None:
        return float(given)
    if name not in facts:
        example = 'weather.latitude = "28.6 N" and weather.longitude = "106.1 W"'
        rows = 'rows such as "Latitude: 28.6" above its header'
        raise InputError(source, f"does not state its {name}; set {example}, or put {rows}")
    degrees = facts[name] - 360 * (name == "longitude" and 180 < facts[name] <= 360)
    if abs(degrees) > (90 if name == "latitude" else 180):
        raise InputError(source, f"its {name} of {degrees:g}° is impossible; set weather.{name}")
    return math.radians(degrees)
