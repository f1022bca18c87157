"""A ship as nested tables, the same in a ship file and in a project."""

import base64
from dataclasses import MISSING, fields
from typing import Any

import numpy as np

from shiproute.fatigue.sn_curve import SNCurve
from shiproute.fatigue.sn_library import library_curve
from shiproute.fatigue.wide_band import WideBand
from shiproute.formats.mapping import Fields, PlacedError
from shiproute.ship.particulars import Particulars
from shiproute.ship.propulsion import Propulsion
from shiproute.ship.rao import Quantity, Rao
from shiproute.ship.ship import Detail, DetailLoading, LoadingCondition, Ship, StressSource
from shiproute.ship.simplified import CFactors
from shiproute.ship.sources import ClosedFormStress, RaoStress, Side, StressTerm, TermKind
from shiproute.ship.spectral import SpectralSettings
from shiproute.waves.spectra import Spectrum, Spreading

FORMAT_VERSION = 1

_PARTICULARS = tuple(field.name for field in fields(Particulars))
_SHIP_PLAIN = ("name", "source", "service_speed_kn", "design_life_years", "bow_freeboard_m")
_PROPULSION_NUMBERS = ("sfoc_g_per_kwh", "propulsive_efficiency", "co2_t_per_t")
_CONSUMPTION = ("speed_kn", "fuel_t_per_day")
_SHIP_KEYS = ("format_version", *_SHIP_PLAIN, *_PARTICULARS, "spectral", "propulsion", "details", "loading_conditions")
_DETAIL_NUMBERS = (
    "scf",
    "thickness_mm",
    "still_water_mpa",
    "allowable_mpa",
    "vibration_factor",
    "skewness",
    "skewness_per_m",
    "kurtosis",
    "kurtosis_per_m",
)
_SOURCE_KEYS = ("c_factor", "rao_stress", "closed_form")
_DETAIL_KEYS = ("name", *_SOURCE_KEYS, "sn_curve", *_DETAIL_NUMBERS, "by_loading")
_CURVE_NUMBERS = ("m2", "log_a2", "knee_cycles", "thickness_exponent")
_LOADING_NUMBERS = ("still_water_mpa", "stress_factor")
_PROPERTY_KEYS = tuple(dict.fromkeys(kind.property_key for kind in TermKind))
_RAO_KEYS = (
    "name",
    "quantity",
    "speed_kn",
    "has_phase",
    "source",
    "cautions",
    "heading_deg",
    "frequency_rad_s",
    "values",
)
_STORED_VALUES = np.dtype("<c8")


def ship_from_table(table: object, place: str) -> Ship:
    """Return the ship that a ship file, or a project, describes."""
    version = table.get("format_version") if isinstance(table, dict) else None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise PlacedError(f"{place}: written for a newer shiproute. Update shiproute to open it.")
    ship = Fields(table, place, _SHIP_KEYS)
    ship.whole_number("format_version", FORMAT_VERSION)
    optional: dict[str, Any] = ship.given_numbers("design_life_years", "bow_freeboard_m")
    if ship.has("loading_conditions"):
        conditions = ship.tables("loading_conditions", "loading condition", ("name", "draught_m", "raos"))
        optional["loading_conditions"] = tuple(map(_loading_condition, conditions))
    if ship.has("spectral"):
        kinds = {"spectrum": Spectrum, "spreading": Spreading, "wide_band": WideBand}
        given = ship.table("spectral", tuple(kinds))
        chosen: dict[str, Any] = {key: given.choice(key, kind) for key, kind in kinds.items() if given.has(key)}
        optional["spectral"] = SpectralSettings(**chosen)
    if ship.has("propulsion"):
        optional["propulsion"] = _propulsion(ship.table("propulsion", (*_CONSUMPTION, *_PROPULSION_NUMBERS)))
    with ship.blamed():
        return Ship(
            name=ship.text("name"),
            service_speed_kn=ship.number("service_speed_kn"),
            details=tuple(map(_detail, ship.tables("details", "detail", _DETAIL_KEYS))),
            source=ship.text("source", ""),
            particulars=Particulars(**ship.given_numbers(*_PARTICULARS)),
            **optional,
        )


def _propulsion(propulsion: Fields) -> Propulsion:
    def figures(key: str) -> tuple[float, ...]:
        if not propulsion.has(key):
            return ()
        return propulsion.numbers(key) if isinstance(propulsion.raw(key), list) else (propulsion.number(key),)

    speed_kn, fuel_t_per_day = map(figures, _CONSUMPTION)
    with propulsion.blamed():
        return Propulsion(speed_kn, fuel_t_per_day, **propulsion.given_numbers(*_PROPULSION_NUMBERS))


def _loading_condition(condition: Fields) -> LoadingCondition:
    raos = condition.tables("raos", "RAO", _RAO_KEYS) if condition.has("raos") else []
    with condition.blamed():
        return LoadingCondition(condition.text("name"), condition.optional_number("draught_m"), tuple(map(_rao, raos)))


def _rao(rao: Fields) -> Rao:
    heading_deg, frequency_rad_s, text = (
        rao.numbers("heading_deg"),
        rao.numbers("frequency_rad_s"),
        rao.text("values"),
    )
    try:
        flat = np.frombuffer(base64.b64decode(text, validate=True), _STORED_VALUES)
        values = flat.reshape(len(heading_deg), len(frequency_rad_s))
    except ValueError:
        raise rao.error("its values are damaged, or do not fill its headings and frequencies.") from None
    with rao.blamed(), np.errstate(invalid="ignore"):
        return Rao(
            rao.text("name"),
            rao.choice("quantity", Quantity),
            rao.number("speed_kn"),
            np.array(heading_deg),
            np.array(frequency_rad_s),
            values,
            rao.flag("has_phase"),
            rao.text("source", ""),
            tuple(rao.text("cautions", "").splitlines()),
        )


def _detail(detail: Fields) -> Detail:
    name = detail.text("name")
    detail.place += f' ("{name[:60]}")'
    entries = (
        detail.tables("by_loading", "by_loading", ("loading", *_LOADING_NUMBERS)) if detail.has("by_loading") else []
    )
    with detail.blamed():
        by_loading = tuple(DetailLoading(e.text("loading"), **e.given_numbers(*_LOADING_NUMBERS)) for e in entries)
        numbers = detail.given_numbers(*_DETAIL_NUMBERS)
        return Detail(name, _source(detail), _curve(detail), by_loading=by_loading, **numbers)


def _curve(detail: Fields) -> SNCurve:
    if isinstance(detail.raw("sn_curve"), str):
        return library_curve(detail.text("sn_curve"))
    curve = detail.table("sn_curve", ("name", "log_a", "m", *_CURVE_NUMBERS))
    with curve.blamed():
        numbers = curve.given_numbers(*_CURVE_NUMBERS)
        return SNCurve(curve.number("log_a"), curve.number("m"), name=curve.text("name", ""), **numbers)


def _source(detail: Fields) -> StressSource:
    if sum(map(detail.has, _SOURCE_KEYS)) != 1:
        raise detail.error(f"give exactly one source of stress: {', '.join(_SOURCE_KEYS)}.")
    if detail.has("closed_form"):
        estimate = detail.table("closed_form", ("section_modulus_m3",))
        return ClosedFormStress(estimate.optional_number("section_modulus_m3"))
    if detail.has("rao_stress"):
        stress = detail.table("rao_stress", ("side", "rule_factor", "terms"))
        terms = tuple(map(_term, stress.tables("terms", "term", ("kind", "response", *_PROPERTY_KEYS))))
        side = stress.choice("side", Side) if stress.has("side") else Side.STARBOARD
        return RaoStress(terms, side, stress.optional_number("rule_factor"))
    if not isinstance(detail.raw("c_factor"), dict):
        return CFactors.constant(detail.number("c_factor"))
    table = detail.table("c_factor", ("heading_deg", "speed_kn", "mpa_per_m", "estimate"))
    with table.blamed():
        speed_kn = table.numbers("speed_kn") if table.has("speed_kn") else ()
        return CFactors(table.numbers("heading_deg"), table.number_rows("mpa_per_m"), speed_kn, table.flag("estimate"))


def _term(term: Fields) -> StressTerm:
    kind = term.choice("kind", TermKind)
    if any(term.has(key) for key in _PROPERTY_KEYS if key != kind.property_key):
        raise term.error(f"the only section property of the {kind} term is {kind.property_key}.")
    with term.blamed():
        return StressTerm(kind, term.text("response"), term.number(kind.property_key))


def _given(instance: Any, *keys: str) -> dict[str, object]:
    """Return these fields of a dataclass, or all, without those that have their default."""
    defaults = {field.name: field.default for field in fields(instance)}
    values = {key: getattr(instance, key) for key in keys or defaults}
    return {key: value for key, value in values.items() if defaults[key] is MISSING or value != defaults[key]}


def ship_to_table(ship: Ship) -> dict[str, object]:
    """Return what `ship_from_table` reads back as the same ship."""
    return {
        "format_version": FORMAT_VERSION,
        **_given(ship, *_SHIP_PLAIN),
        **_given(ship.particulars),
        "spectral": {key: str(value) for key, value in vars(ship.spectral).items() if value},
        **({"propulsion": figures} if (figures := _given(ship.propulsion)) else {}),
        "details": [_detail_table(detail) for detail in ship.details],
        "loading_conditions": [
            _given(condition, "name", "draught_m") | {"raos": [_rao_table(rao) for rao in condition.raos]}
            for condition in ship.loading_conditions
        ],
    }


def _rao_table(rao: Rao) -> dict[str, object]:
    return {
        **{key: getattr(rao, key) for key in ("name", "speed_kn", "has_phase", "source")},
        "quantity": str(rao.quantity),
        "cautions": "\n".join(rao.cautions),
        "heading_deg": rao.heading_deg.tolist(),
        "frequency_rad_s": rao.frequency_rad_s.tolist(),
        "values": base64.b64encode(rao.values.astype(_STORED_VALUES).tobytes()).decode(),
    }


def _detail_table(detail: Detail) -> dict[str, object]:
    table = _given(detail, "name", *_DETAIL_NUMBERS) | _source_table(detail.stress)
    table["sn_curve"] = _given(detail.sn_curve)
    if detail.by_loading:
        table["by_loading"] = [_given(entry) for entry in detail.by_loading]
    return table


def _source_table(source: StressSource) -> dict[str, object]:
    if isinstance(source, ClosedFormStress):
        return {"closed_form": _given(source)}
    if isinstance(source, RaoStress):
        terms = [
            {"kind": str(term.kind), "response": term.response, term.kind.property_key: term.section_property}
            for term in source.terms
        ]
        return {"rao_stress": {"side": str(source.side), **_given(source, "rule_factor"), "terms": terms}}
    if source.is_constant and not source.estimate:
        return {"c_factor": source.c_mpa_per_m[0][0]}
    by_speed = {"speed_kn": source.speed_kn, "mpa_per_m": source.c_mpa_per_m}
    rows = by_speed if source.speed_kn else {"mpa_per_m": source.c_mpa_per_m[0]}
    return {"c_factor": {"heading_deg": source.heading_deg, **rows, **_given(source, "estimate")}}
