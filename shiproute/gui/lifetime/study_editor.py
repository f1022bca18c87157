"""Changes to the project's trades, and to what is assumed of the ship's life. It needs no window."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from shiproute.gui.shell import Shell
from shiproute.voyage.trade import DetailEntry, LifetimeStudy, Trade, TradeLeg


class StudyEditor:
    def __init__(self, shell: Shell) -> None:
        self.shell, self.editor = shell, shell.editor

    @property
    def study(self) -> LifetimeStudy:
        return self.editor.project.study

    @property
    def trade(self) -> Trade:
        """The selected trade. While there is none, an empty one, which the first edit adds."""
        return self.study.trade or Trade("New trade")

    @property
    def entry(self) -> DetailEntry:
        return self.study.entry(self.editor.detail.name)

    def attempt(self, change: Callable[[], object], field: str = "") -> bool:
        return self.shell.attempt(change, field)

    def set_study(self, undo_text: str, study: LifetimeStudy) -> None:
        self.editor.edit(undo_text, replace(self.editor.project, study=study))

    def change(self, **changes: Any) -> None:
        self.set_study("edit lifetime assumptions", replace(self.study, **changes))

    def change_safety(self, **changes: Any) -> None:
        self.change(safety=replace(self.study.safety, **changes))

    def change_entry(self, **changes: Any) -> None:
        self.change(entries=self.study.with_entry(replace(self.entry, **changes)).entries)

    def change_trade(self, undo_text: str = "edit trade", **changes: Any) -> None:
        trade = replace(self.trade, **changes)
        self.set_study(undo_text, self.study.with_trade(trade) if self.study.trade else self.study.adding(trade))

    def splice_legs(self, undo_text: str, start: int, stop: int, legs: Sequence[TradeLeg]) -> None:
        """Put these legs in the place of those from `start` up to `stop`."""
        self.change_trade(undo_text, legs=(*self.trade.legs[:start], *legs, *self.trade.legs[stop:]))
