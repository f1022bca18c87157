"""What the window lends to its workspaces."""

from collections.abc import Callable
from dataclasses import dataclass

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
