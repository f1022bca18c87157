"""Save the pictures of the README and the manual: `python -m tools.make_screenshots`."""

import os
import tempfile
from pathlib import Path

from shiproute import find_port, load_ship, route_between
from shiproute.gui.application import WINDOW_SIZE, open_window, start_application, wait_until_settled
from shiproute.gui.plots import save_png

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def main() -> None:
    start_application(needs_screen=False)
    IMAGES.mkdir(exist_ok=True)
    window = open_window(None, theme="day")
    window.resize(WINDOW_SIZE)
    window.show()

    def save(name: str, cursor_step: int | None) -> None:
        wait_until_settled(window)
        window.activity.hide()
        window.assessor.move_cursor(cursor_step)
        save_png(window.grab(), IMAGES / name)

    save("plan.png", 120)
    for workspace in ("compare", "measurements", "lifetime"):
        window.show_workspace(workspace)
        save(f"{workspace}.png", None)
    window.optimise_action.trigger()
    save("optimise.png", None)
    window.show_workspace("plan")
    window.plan.add_routes("lay route", [route_between(find_port("Los Angeles"), find_port("Yokohama"))])
    window.night_action.trigger()
    save("plan-night.png", 330)
    window.night_action.trigger()
    window.editor.edit("change ship", window.editor.project.with_ship(load_ship("4400teu")))
    window.show_workspace("ship")
    save("ship.png", None)
    window.shut_down()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["SHIPROUTE_HOME"] = scratch
        main()
