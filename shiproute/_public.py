"""The names that `import shiproute` offers."""

from shiproute.base.errors import InputError
from shiproute.fatigue.hot_spot import scf_from_read_outs
from shiproute.fatigue.rainflow import RainflowCounter, count_cycles
from shiproute.fatigue.safety import measured_safety
from shiproute.fatigue.safety_settings import SafetySettings
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.fatigue.sn_library import library_curve, sn_library
from shiproute.formats.along_route import write_along_route
from shiproute.formats.atlas_file import open_atlas
from shiproute.formats.c_factors import read_c_factors, write_c_factors
from shiproute.formats.hindcast.fitting import fit_climate
from shiproute.formats.rao.reading import read_raos
from shiproute.formats.records.reading import open_record, preview_record
from shiproute.formats.routes import read_routes, write_route
from shiproute.formats.scatter_table import read_scatter, write_scatter
from shiproute.formats.sea_log import read_sea_log, write_sea_log
from shiproute.formats.ship_file import load_ship, save_ship
from shiproute.formats.voyage_damages import read_voyage_damages
from shiproute.formats.wave_files.reading import open_waves
from shiproute.geo.land_crossings import land_crossings
from shiproute.geo.lanes import route_between
from shiproute.geo.ports import find_port, search_ports
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.geo.sailings import distance_nm
from shiproute.gui.report_file import write_report
from shiproute.monitoring.calibration import calibrate
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.comparison import compare_measured
from shiproute.monitoring.damage_split import split_damage
from shiproute.monitoring.hindcast_log import fill_sea_log
from shiproute.monitoring.placement import place_voyages
from shiproute.monitoring.record_choices import ChannelChoice, RecordChoices
from shiproute.monitoring.record_count import count_record
from shiproute.monitoring.record_extremes import record_extremes
from shiproute.monitoring.regression import regress
from shiproute.monitoring.sea_log import SeaLog
from shiproute.monitoring.settings import AnalysisSettings, FourGauges
from shiproute.project.campaign_files import analyse_files
from shiproute.project.document import Project, Voyage
from shiproute.project.lifetime import assess_trade, compare_trades
from shiproute.project.long_term_rows import project_loads
from shiproute.project.storage import open_project, save_project
from shiproute.project.wave_source import WaveSource
from shiproute.report.measurements import campaign_report
from shiproute.report.trades import trade_report
from shiproute.report.voyages import comparison_report, voyage_report
from shiproute.routing.limits import NoGoArea, NoRouteError, SearchLimits
from shiproute.routing.search import optimise
from shiproute.ship.edits import ship_from_dimensions
from shiproute.ship.particulars import Particulars
from shiproute.ship.propulsion import Propulsion
from shiproute.ship.rao import Rao
from shiproute.ship.sea_state import (
    WaveSystem,
    assess_sea_state,
    c_factors,
    operating_polar,
    rao_statistics,
    spectrum_sensitivity,
)
from shiproute.ship.ship import Detail, DetailLoading, LoadingCondition, Ship
from shiproute.ship.simplified import CFactors
from shiproute.ship.sources import ClosedFormStress, RaoStress, StressTerm
from shiproute.ship.spectral import SpectralSettings
from shiproute.voyage.along_route import along_route_table
from shiproute.voyage.assessment import assess
from shiproute.voyage.comparison import compare
from shiproute.voyage.lifetime.bootstrap import block_bootstrap
from shiproute.voyage.lifetime.exposure import Passage, trade_year
from shiproute.voyage.lifetime.factors import Factor, Factors
from shiproute.voyage.lifetime.life import LifeAssumptions, assess_life
from shiproute.voyage.long_term.exposure import Condition, diagram_exposure, trade_exposure
from shiproute.voyage.long_term.loads import long_term_loads
from shiproute.voyage.long_term.settings import Operation
from shiproute.voyage.results import DetailResult, Spread, VoyageResult
from shiproute.voyage.sweeps import sweep_departure, sweep_speed
from shiproute.voyage.trade import Trade, TradeLeg
from shiproute.waves.atlas_point import climate_at
from shiproute.waves.contours import environmental_contours
from shiproute.waves.forecast_skill import ForecastSkill
from shiproute.waves.scatter import ScatterDiagram, standard_diagram

__all__ = [
    "AnalysisSettings",
    "CFactors",
    "Campaign",
    "ChannelChoice",
    "ClosedFormStress",
    "Condition",
    "Detail",
    "DetailLoading",
    "DetailResult",
    "Factor",
    "Factors",
    "ForecastSkill",
    "FourGauges",
    "InputError",
    "LegGeometry",
    "LifeAssumptions",
    "LoadingCondition",
    "NoGoArea",
    "NoRouteError",
    "Operation",
    "Particulars",
    "Passage",
    "Project",
    "Propulsion",
    "RainflowCounter",
    "Rao",
    "RaoStress",
    "RecordChoices",
    "Route",
    "SNCurve",
    "SafetySettings",
    "ScatterDiagram",
    "SeaLog",
    "SearchLimits",
    "Ship",
    "SpectralSettings",
    "Spread",
    "StressTerm",
    "Trade",
    "TradeLeg",
    "Voyage",
    "VoyageResult",
    "WaveSource",
    "WaveSystem",
    "Waypoint",
    "along_route_table",
    "analyse_files",
    "assess",
    "assess_life",
    "assess_sea_state",
    "assess_trade",
    "block_bootstrap",
    "c_factors",
    "calibrate",
    "campaign_report",
    "climate_at",
    "compare",
    "compare_measured",
    "compare_trades",
    "comparison_report",
    "count_cycles",
    "count_record",
    "diagram_exposure",
    "distance_nm",
    "environmental_contours",
    "fill_sea_log",
    "find_port",
    "fit_climate",
    "land_crossings",
    "library_curve",
    "load_ship",
    "long_term_loads",
    "measured_safety",
    "open_atlas",
    "open_project",
    "open_record",
    "open_waves",
    "operating_polar",
    "optimise",
    "place_voyages",
    "preview_record",
    "project_loads",
    "rao_statistics",
    "read_c_factors",
    "read_raos",
    "read_routes",
    "read_scatter",
    "read_sea_log",
    "read_voyage_damages",
    "record_extremes",
    "regress",
    "route_between",
    "save_project",
    "save_ship",
    "scf_from_read_outs",
    "search_ports",
    "ship_from_dimensions",
    "sn_library",
    "spectrum_sensitivity",
    "split_damage",
    "standard_diagram",
    "sweep_departure",
    "sweep_speed",
    "trade_exposure",
    "trade_report",
    "trade_year",
    "voyage_report",
    "write_along_route",
    "write_c_factors",
    "write_report",
    "write_route",
    "write_scatter",
    "write_sea_log",
]
