"""Loading conditions, sources of stress, and the ship file that carries them all."""

from dataclasses import replace

import numpy as np
import pytest

from shiproute import (
    CFactors,
    ClosedFormStress,
    Detail,
    DetailLoading,
    InputError,
    LoadingCondition,
    Particulars,
    Project,
    Rao,
    RaoStress,
    Ship,
    SNCurve,
    SpectralSettings,
    StressTerm,
    Voyage,
    WaveSystem,
    assess,
    c_factors,
    library_curve,
    load_ship,
    open_project,
    read_c_factors,
    read_raos,
    save_project,
    save_ship,
    ship_from_dimensions,
    write_c_factors,
)
from shiproute.ship.edits import with_detail, with_loading, with_raos
from tests.builders import JANUARY, PAPER_CURVE, rao_ship, synthetic_rao
from tests.project.test_storage import FIXTURES
from tests.voyage.published_voyages import WESTBOUND

BY_SPEED = CFactors((0, 180), [[10, 20], [12, 26]], (10, 20), estimate=True)
SMALL_RAO = Rao(
    "My",
    "vertical bending",
    12,
    [0, 180],
    [0.4, 0.8],
    [[2e8, 1e8j], [-3e8, 1e8 + 1e7j]],
    True,
    "synthetic",
    ("Made up.", "Twice."),
)
TERMS = (StressTerm("vertical bending", "My", -29), StressTerm("local", "My", 1e-9))
EVERYTHING = Ship(
    "Every source",
    19,
    (
        Detail(
            "table",
            BY_SPEED,
            library_curve("DNV-RP-C203 (2016) F, air"),
            scf=1.2,
            thickness_mm=60,
            allowable_mpa=300,
        ),
        Detail(
            "raos",
            RaoStress(TERMS, "port", 0.6),
            PAPER_CURVE,
            vibration_factor=1.3,
            skewness_per_m=0.02,
            kurtosis_per_m=0.05,
        ),
        Detail("estimate", ClosedFormStress(), PAPER_CURVE, by_loading=(DetailLoading("Ballast", -50, 1.1),)),
    ),
    particulars=Particulars(281, 32.26, 10.78, 0.69),
    loading_conditions=(LoadingCondition("Laden", raos=(SMALL_RAO,)), LoadingCondition("Ballast", 7.5)),
    spectral=SpectralSettings("jonswap", "cos8", "dirlik"),
)
PROJECT = Project(EVERYTHING, (Voyage(replace(WESTBOUND, departure=JANUARY), loading="Ballast", model="spectral"),))


def test_a_ship_file_and_a_project_carry_everything(tmp_path):
    save_ship(EVERYTHING, tmp_path / "ship.toml")
    save_project(PROJECT, tmp_path / "p.shiproute")
    assert load_ship(tmp_path / "ship.toml") == EVERYTHING and open_project(tmp_path / "p.shiproute") == PROJECT


def test_format_1_with_raos_opens_whole():
    assert load_ship(FIXTURES / "ship_v1_raos.toml") == EVERYTHING
    assert open_project(FIXTURES / "project_v1_raos.shiproute") == PROJECT


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('values = "', 'values = "AAAA', "loading condition 1, RAO 1: its values are damaged"),
        ('response = "My"', 'response = "Mz"', "needs a loading condition with the RAOs of Mz"),
        ('quantity = "vertical bending"', 'quantity = "heave"', "needs a response in N·m"),
        ("length_m = 281", "", "needs the ship's length"),
        ('loading = "Ballast"', 'loading = "Light"', 'no loading condition "Light"'),
        ('"jonswap"', '"jonswop"', "spectral: spectrum .* is none of"),
        ('name = "raos"', 'name = "raos"\nc_factor = 9', "exactly one source"),
        ("mpa_per_unit", "area_m2", "only section property of the local term"),
    ],
)
def test_a_ship_that_does_not_hold_together_is_refused(tmp_path, old, new, message):
    text = (FIXTURES / "ship_v1_raos.toml").read_text(encoding="utf-8")
    (tmp_path / "ship.toml").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        load_ship(tmp_path / "ship.toml")


def test_c_is_interpolated_in_speed_and_held_beyond_the_table():
    assert BY_SPEED.at(np.array([180, 90, 180, 180]), np.array([15, 10, 0, 30])) == pytest.approx([23, 15, 20, 26])


def test_a_derived_c_table_gives_the_same_voyage_after_a_trip_through_a_file(tmp_path):
    ship = rao_ship([synthetic_rao(speed_kn=5), synthetic_rao(speed_kn=20, peak=4e8)], scf=2)
    write_c_factors(c_factors(ship), tmp_path / "c.csv")
    (table,) = read_c_factors(tmp_path / "c.csv").tables.values()
    from_raos, from_table = (
        assess(WESTBOUND, each, JANUARY, paths=0).details[0].damage.mean
        for each in (ship, Ship("", 17.5, (Detail("deck", table, PAPER_CURVE),)))
    )
    assert from_table == pytest.approx(from_raos, rel=1e-3)


def test_each_loading_condition_has_its_own_raos_still_water_and_factor():
    ship = rao_ship(still_water_mpa=20)
    conditions = (*ship.loading_conditions, LoadingCondition("Ballast"), LoadingCondition("Part"))
    ship = with_raos(replace(ship, loading_conditions=conditions), [synthetic_rao(peak=1.5e8)], "Ballast")
    ship = with_detail(ship, "deck", replace(ship.details[0], by_loading=(DetailLoading("Part", -30, 2),)))
    results = [assess(WESTBOUND, ship, JANUARY, loading=name, paths=300) for name in (None, "Ballast", "Part")]
    design, ballast, part = (result.details[0] for result in results)
    assert [ballast.damage.mean, part.damage.mean] == pytest.approx([design.damage.mean / 8, design.damage.mean * 8])
    assert part.max_stress_mpa.p50 + 30 == pytest.approx(2 * (design.max_stress_mpa.p50 - 20))
    assert '"Part" lacks the RAOs, so those of "Design" serve.' in results[2].warnings


def test_details_and_voyages_follow_a_loading_condition_that_is_renamed_or_deleted():
    renamed = PROJECT.with_ship(with_loading(EVERYTHING, "Ballast", LoadingCondition("Light")), {"Ballast": "Light"})
    assert (
        renamed.voyage.loading == "Light" and renamed.ship.detail("estimate").in_loading("Light").stress_factor == 1.1
    )
    deleted = PROJECT.with_ship(with_loading(EVERYTHING, "Ballast", None))
    assert deleted.voyage.loading is None and deleted.ship.detail("estimate").by_loading == ()
    with pytest.raises(InputError, match='detail "raos"'):
        with_loading(EVERYTHING, "Laden", None)


def test_the_4400teu_is_an_estimate_from_its_published_particulars():
    ship = load_ship("4400teu")
    assert ship.particulars.whole() == (281, 32.26, 10.78, 0.69)
    assert ship.details[0].stress.section_modulus_m3 == pytest.approx(335 / 11.55, rel=1e-4)
    for model in ("simplified", "spectral"):
        detail = assess(WESTBOUND, ship, JANUARY, model=model, paths=0).details[0]
        assert detail.stress_is_estimate and detail.model == model
    assert c_factors(ship).at(180, 20) > c_factors(ship).at(180, 0) > c_factors(ship).at(90, 0)


def warnings_of(ship):
    return " ".join(assess(WESTBOUND, ship, JANUARY, paths=0).warnings)


def test_figures_that_are_probably_mistakes_are_warned_of():
    def with_deck(**changes):
        return with_detail(ship, "deck", replace(ship.details[0], **changes))

    ship = ship_from_dimensions("Bulker", 14, Particulars(180, 30, 10, 0.8))
    assert len(assess(WESTBOUND, ship, JANUARY, paths=0).details[0].warnings) == 2
    assert "nominal stress" in warnings_of(with_deck(scf=1))
    assert "Check the units" in warnings_of(with_deck(stress=ClosedFormStress(335)))
    assert "base 10" in warnings_of(with_deck(sn_curve=SNCurve(29.38, 3)))
    assert "thickness changes nothing" in warnings_of(with_deck(sn_curve=PAPER_CURVE, thickness_mm=60))
    assert "proportions" in warnings_of(replace(ship, particulars=Particulars(18, 30, 10, 0.8)))
    cuts = [replace(synthetic_rao(), name=f"bending at x = {x} m") for x in (0, 30)]
    assert "different sections" in warnings_of(rao_ship(cuts, [("local", rao.name, 3e-8) for rao in cuts]))


def test_what_a_reader_assumed_reaches_the_voyage_through_a_ship_file(tmp_path):
    rows = "".join(f"{heading},{frequency},10\n" for heading in (0, 90, 180) for frequency in (0.2, 0.6, 2))
    (tmp_path / "stress.csv").write_text(f"heading,frequency (rad/s),stress amplitude (MPa/m)\n{rows}")
    found = read_raos(tmp_path / "stress.csv")
    save_ship(rao_ship(found.raos, [("local", found.raos[0].name, 1)]), tmp_path / "ship.toml")
    assert found.warnings and all(text in warnings_of(load_ship(tmp_path / "ship.toml")) for text in found.warnings)


def test_a_choice_may_be_spelt_freely_and_a_wrong_one_is_bad_input():
    assert SpectralSettings("JONSWAP", "Long crested") == SpectralSettings("jonswap", "long-crested")
    for wrong in (
        lambda: StressTerm("vertical", "My", 1),
        lambda: RaoStress(TERMS, "stbd"),
        lambda: WaveSystem(1, 5, 0, "x"),
    ):
        with pytest.raises(InputError, match="is none of"):
            wrong()
