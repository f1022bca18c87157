"""What the window lends to its workspaces."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from shiproute.base.errors import InputError
from shiproute.gui.assessor import Assessor
from shiproute.gui.editor import Editor
from shiproute.gui.project_files import ProjectFiles
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import Banner
from shiproute.gui.workers import Activity


@dataclass(frozen=True)
class Shell:
    editor: Editor
    assessor: Assessor
    appearance: Appearance
    activity: Activity
    banner: Banner
    files: ProjectFiles
    show_workspace: Callable[[str], None]

    def attempt(self, change: Callable[[], object], field: str = "") -> bool:
        return attempt(change, self.banner.tell, field)


def attempt(change: Callable[[], object], tell: Callable[[str], object], field: str) -> bool:
    """Make a change, or say why it cannot be made, with the field's label in place of a file's key."""
    tell("")
    try:
        change()
    except InputError as error:
        reason = re.sub(r"^\w+(?= is )", field.strip(), str(error)) if field else error
        tell(f"Not changed: {reason}")
        return False
    return True
