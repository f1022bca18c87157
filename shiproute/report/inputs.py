"""The inputs, assumptions and sources that reports share."""

from collections.abc import Iterator, Sequence
from dataclasses import fields

from shiproute.base.figure import TextRows
from shiproute.base.wording import significant, time_text, whole_percent
from shiproute.geo.notation import format_position
from shiproute.geo.track import leg_speeds_kn
from shiproute.report.content import Block, Section, facts
from shiproute.ship.detail_model import model_detail
from shiproute.ship.rao import by_response
from shiproute.ship.ship import Detail, Ship
from shiproute.ship.simplified import CFactors
from shiproute.ship.sources import RaoStress
from shiproute.voyage.results import VoyageResult
from shiproute.waves.atlas import bundled_atlas
from shiproute.waves.field import ClimateField, WaveField
from shiproute.waves.forecast import ForecastField
from shiproute.waves.forecast_summary import series_rows

_MOST_WAYPOINTS = 120
_C_HEADINGS_DEG = (180, 150, 120, 90, 60, 30, 0)

METHOD = (
    "Significant wave height is lognormal, and correlated in space and time (Mao, Rychlik and Storhaug 2008; Mao "
    "2010). In the bundled climate, storms are assumed to live 40 h, and to drift east at 45 km/h in the westerlies.",
    "Each half hour is one stationary sea state. Stress is linear in wave height, its ranges follow Rayleigh's law, "
    "and damage adds up by Miner's rule. The narrow-band model's excess stands in for whipping and springing, unless "
    "the detail has a vibration factor.",
    "Wind, current, ice loads, mean stress and corrosion are not modelled, beyond what the S-N curve holds.",
)
SOURCES = (
    "Bundled wave climate: fitted to the KNMI Ocean Wave Atlas (ECMWF ERA-40), ECMWF ERA5, Copernicus Marine WAVERYS "
    "and Sentinel-3, and buoys of NOAA NDBC and the Ocean Observatories Initiative. Its ice outlines are assumed.",
    "Land: Natural Earth, 1:10 million, with no depths. Ports and sea lanes: searoute.",
)


def _number(value: float | None, unit: str = "") -> str:
    return "" if value is None else f"{value:.6g} {unit}".strip()


def _by_hs(value: float, per_m: float) -> str:
    return f"{value:.3g}" + (f", and {per_m:+.3g} for each metre of Hs" if per_m else "")


def ship_section(ship: Ship, details: Sequence[str] = (), loading: str | None = None) -> Section:
    """Return the ship's figures, with those of the named details or of all."""
    hull, propulsion, spectral = ship.particulars, ship.propulsion, ship.spectral
    dimensions = [
        f"{f.name.removesuffix('_m').replace('_', ' ')} {v:g}" for f in fields(hull) if (v := getattr(hull, f.name))
    ]
    consumption = zip(propulsion.speed_kn, propulsion.fuel_t_per_day, strict=True)
    conditions = [
        ", ".join(
            filter(
                None,
                (
                    each.name,
                    _number(each.draught_m, "m"),
                    f"RAOs of {len(by_response(each.raos))} responses" * bool(each.raos),
                ),
            )
        )
        for each in ship.loading_conditions
    ]
    whole = {
        "Name": ship.name,
        "Source": ship.source,
        "Service speed": _number(ship.service_speed_kn, "kn"),
        "Design life": _number(ship.design_life_years, "years"),
        "Main dimensions, m": ", ".join(dimensions),
        "Bow freeboard": _number(ship.bow_freeboard_m, "m"),
        "Loading conditions": "; ".join(conditions),
        "Calm-water consumption": ", ".join(f"{fuel:g} t a day at {kn:g} kn" for kn, fuel in consumption)
        or "not given",
        "Engine": (
            f"{propulsion.sfoc_g_per_kwh:g} g/kWh, propulsive efficiency {propulsion.propulsive_efficiency:g}, "
            f"{propulsion.co2_t_per_t:g} t of CO₂ a tonne"
        ),
        "Sea for RAOs": ", ".join(value.label for value in vars(spectral).values() if value),
    }
    chosen = [detail for detail in ship.details if not details or detail.name in details]
    return Section("The ship", [facts("", whole), *(b for each in chosen for b in _detail_blocks(ship, each, loading))])


def _detail_blocks(ship: Ship, detail: Detail, loading: str | None) -> Iterator[Block]:
    curve = detail.sn_curve
    slopes = f"log a {curve.log_a:g}, m {curve.m:g}" + (
        f"; then log a {curve.log_a_below_knee:.5g}, m {curve.m2:g}" if curve.m2 else ""
    )
    by_loading = [
        f"{each.loading}: stress × {each.stress_factor:g}"
        + (f", still water {each.still_water_mpa:g} MPa" if each.still_water_mpa is not None else "")
        for each in detail.by_loading
    ]
    yield facts(
        f"Detail: {detail.name}",
        {
            "Stress from": _source_text(ship, detail),
            "S-N curve": f"{curve.name}: {slopes}" if curve.name else slopes,
            "Thickness": (
                detail.thickness_mm and f"{detail.thickness_mm:g} mm, exponent {curve.thickness_exponent or 0:g}"
            )
            or "",
            "Factors": f"stress concentration {detail.scf:.4g}, vibration {detail.vibration_factor:.4g}",
            "Still-water stress": _number(detail.still_water_mpa, "MPa"),
            "Allowable stress": _number(detail.allowable_mpa, "MPa"),
            "Skewness": _by_hs(detail.skewness, detail.skewness_per_m),
            "Kurtosis": _by_hs(detail.kurtosis, detail.kurtosis_per_m),
            "By loading": "; ".join(by_loading),
        },
    )
    model = model_detail(ship, detail.name, loading)
    table = model.c_factors
    rows = [
        [
            f"{speed_kn:.3g} kn" if table.speed_kn else "Any speed",
            *map(significant, model.scale * table.at(_C_HEADINGS_DEG, speed_kn)),
        ]
        for speed_kn in table.speed_kn or (0.0,)
    ]
    title = f"C at the hot spot of {detail.name}, MPa per metre of Hs, by heading (180° is head sea)"
    yield TextRows(title, ["", *(f"{heading}°" for heading in _C_HEADINGS_DEG)], rows)


def _source_text(ship: Ship, detail: Detail) -> str:
    source = detail.stress
    if isinstance(source, CFactors):
        return "a table of C, estimated from the main dimensions" if source.estimate else "a table of C"
    if not isinstance(source, RaoStress):
        modulus = _number(source.section_modulus_m3, "m³") or "by the rules"
        return f"the main dimensions (an estimate), section modulus {modulus}"
    terms = [
        f'{term.kind} from "{term.response}", {term.kind.property_key} {term.section_property:.6g}'
        for term in source.terms
    ]
    used = {term.response for term in source.terms}
    files = sorted(
        {rao.source for each in ship.loading_conditions for rao in each.raos if rao.name in used and rao.source}
    )
    rule = f", added as max + {source.rule_factor:g} min" if source.rule_factor is not None else ""
    return f"RAOs ({', '.join(files) or 'source not recorded'}), {source.side} side{rule}: {'; '.join(terms)}"


def voyage_blocks(result: VoyageResult) -> list[Block]:
    """Return how a voyage was sailed, and its waypoints."""
    route, track = result.route, result.track
    settings = {
        "Departure": time_text(result.departure),
        "Loading condition": result.loading,
        "Stress model": ", ".join(dict.fromkeys(detail.model for detail in result.details)),
        "Wave directions": "all head seas" if result.head_seas else "scattered about their mean",
        "Covered by wave files": "" if result.covered_share is None else whole_percent(result.covered_share),
        "Speed loss in waves": "on" if result.speed_loss else "off",
        "Stays": ", ".join(
            f"{point.stay_h:g} h at waypoint {number}"
            for number, point in enumerate(route.waypoints, 1)
            if point.stay_h
        ),
    }
    speeds = ["", *(f"{speed_kn:.3g}" for speed_kn in leg_speeds_kn(route, result.ship.service_speed_kn))]
    rows = [
        [
            f"{index + 1} {point.name}".strip(),
            format_position(point.lat, point.lon),
            point.geometry.replace("_", " ") if index else "",
            speeds[index],
            time_text(track.time_at(track.waypoint_time_h[index])).removesuffix(" UTC"),
        ]
        for index, point in enumerate(route.waypoints[:_MOST_WAYPOINTS])
    ]
    more = len(route.waypoints) - len(rows)
    return [
        facts(f"Voyage: {route.name}", settings),
        TextRows(
            f"Waypoints of {route.name}", ["Waypoint", "Position", "Reached by", "Speed, kn", "Time, UTC"], rows, 3
        ),
        *([f"And {more:,} more waypoints, which the workbook and the CSV list."] if more else []),
    ]


def basis_section(waves: WaveField | None, more: Sequence[Block] = ()) -> Section:
    """Return the method's assumptions, and the sources of the waves and the other data."""
    own: list[Block] = []
    if isinstance(waves, ForecastField):
        own += ["The wave files are a hindcast, and are taken as known." if waves.hindcast else waves.skill.sentence]
        own += map(series_rows, waves.files.series)
    if isinstance(waves, ForecastField | ClimateField) and waves.atlas is not bundled_atlas():
        own.append(f'The wave climate is that of the atlas "{waves.atlas.name}", and the bundled one outside its area.')
    return Section("Assumptions and sources", [*more, *METHOD, *own, *SOURCES])
