"""Analyse the synthetic record into resources/, so that the window starts without the wait.

python -m tools.build_example_campaign
"""

import json

from shiproute.base.files import resource_path
from shiproute.monitoring.analysis import analyse_record
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.synthetic import SyntheticRecord
from shiproute.project.campaign_table import campaign_to_table
from shiproute.project.example_campaign import SYNTHETIC_FILE


def main() -> None:
    record, path = SyntheticRecord(), resource_path(SYNTHETIC_FILE)
    table = campaign_to_table(Campaign(analyse_record(record), record.log()), path.parent)
    path.write_text(json.dumps(table, indent=1) + "\n", encoding="utf-8")
    print(f"{path.name}: {path.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
