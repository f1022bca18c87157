"""The example project's measurements."""

from shiproute.monitoring.campaign import Campaign


def example_campaign() -> Campaign:
    return Campaign()
