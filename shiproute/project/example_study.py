"""The example project's trades."""

from shiproute.project.document import Project


def with_example_trades(project: Project) -> Project:
    return project
