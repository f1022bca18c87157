"""`shiproute assess`."""

from argparse import Namespace
from dataclasses import asdict, replace
from datetime import timedelta

from shiproute.base.wording import distance_text, duration_text, significant, time_text, whole_percent
from shiproute.cli.output import plain, print_json, print_table, print_warnings
from shiproute.cli.voyage_options import blaming, read_voyages
from shiproute.formats.along_route import write_along_route
from shiproute.gui.report_file import write_report
from shiproute.report.voyages import voyage_report
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.cautions import range_meaning
from shiproute.voyage.results import VoyageResult
from shiproute.voyage.summary import SUMMARY_HEADER, summary_row


def run(arguments: Namespace) -> None:
    given = read_voyages(arguments, [arguments.file])
    project, voyage = given.project, given.project.voyage
    models = list(ModelKind) if arguments.model == "both" else [voyage.model]
    with blaming(arguments.file):
        results = [project.assess(replace(voyage, model=model), paths=given.paths) for model in models]
    result, *spectral = results
    warnings = list(dict.fromkeys([*given.warnings, *(text for each in results for text in each.warnings)]))
    if arguments.table:
        write_along_route(result, arguments.table)
    if arguments.report:
        write_report(voyage_report(result), arguments.report)
    if arguments.json:
        beside = {"spectral_details": voyage_json(spectral[0])["details"]} if spectral else {}
        print_json(voyage_json(result) | beside | {"warnings": warnings})
    else:
        _print(results)
        print_warnings(warnings)


def voyage_json(result: VoyageResult) -> dict[str, object]:
    """Return what `assess --json` prints of a simulated voyage."""
    spreads = ("damage", "pseudo_damage", "max_stress_mpa", "min_stress_mpa")
    return {
        "name": result.route.name,
        "ship": result.ship.name,
        "loading": result.loading,
        "departure": f"{result.departure:%Y-%m-%dT%H:%M:%SZ}",
        "arrival": f"{result.arrival + timedelta(seconds=0.5):%Y-%m-%dT%H:%M:%SZ}",
        "distance_nm": result.distance_nm,
        "duration_h": result.duration_h,
        "crosses_land": bool(result.land_crossings),
        "estimated_share": result.estimated_share,
        "covered_share": result.covered_share,
        "ice_share": result.ice_share,
        "speed_loss": result.speed_loss,
        "fuel": result.fuel and asdict(result.fuel),
        "warnings": list(result.warnings),
        "details": [
            {"name": detail.name, "design_days": result.design_days(detail.damage.mean)}
            | {key: getattr(detail, key) for key in ("model", "stress_is_estimate", "allowable_exceedance")}
            | {key: asdict(getattr(detail, key)) for key in spreads}
            for detail in result.details
        ],
    }


def _print(results: list[VoyageResult]) -> None:
    result = results[0]
    print(plain(f"{result.route.name}, {result.ship.name}, loading: {result.loading}"))
    print(
        f"{distance_text(result.distance_nm)} in {duration_text(result.duration_h)}, "
        f"from {time_text(result.departure)} to {time_text(result.arrival)}\n"
    )
    by_detail = zip(*(each.details for each in results), strict=True)
    print_table(SUMMARY_HEADER, (summary_row(result, detail) for pair in by_detail for detail in pair), "<<>>>>")
    print(
        f"\nDamage is the expected value, and stress the median. {range_meaning(result.details)}".replace(". ", ".\n")
    )
    if result.covered_share != 1:
        print(f"The wave climate is an estimate on {whole_percent(result.estimated_share)} of the voyage.")
    if result.covered_share is not None:
        print(f"The wave files cover {whole_percent(result.covered_share)} of the voyage.")
    if fuel := result.fuel:
        print(f"\nFuel about {significant(fuel.fuel_t)} t, and CO2 {significant(fuel.co2_t)} t.", *fuel.notes, sep="\n")
