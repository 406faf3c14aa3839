"""What a project can hold that a solver has to honour or decline."""

from enum import StrEnum

from .distributions import Distribution
from .project import Project


class Feature(StrEnum):
    """Each value reads well in "this solver cannot honour ..."."""

    MODES = "several modes"
    START_START = "SS links"
    TO_FINISH = "FF and SF links"
    LAGS = "lags"
    LEADS = "negative lags"
    RELEASES = "release times"
    RENEWABLE = "renewable resources"
    NONRENEWABLE = "non-renewable resources"
    PARTIAL = "partially renewable resources"
    FORBIDDEN = "forbidden sets"
    UNCERTAINTY = "uncertain durations"


def features(project: Project) -> frozenset[Feature]:
    """The features that `project` uses."""
    modes = [mode for activity in project.activities for mode in activity.modes]
    kinds = {resource.kind for resource in project.resources}
    used = {
        Feature.MODES: len(modes) > len(project.activities),
        Feature.START_START: any(link.type == "SS" for link in project.links),
        Feature.TO_FINISH: any(link.to_finish for link in project.links),
        Feature.LAGS: any(link.lag > 0 for link in project.links),
        Feature.LEADS: any(link.lag < 0 for link in project.links),
        Feature.RELEASES: any(activity.not_before for activity in project.activities),
        Feature.RENEWABLE: "renewable" in kinds,
        Feature.NONRENEWABLE: "nonrenewable" in kinds,
        Feature.PARTIAL: "partial" in kinds,
        Feature.FORBIDDEN: project.forbidden,
        Feature.UNCERTAINTY: project.scenarios or any(isinstance(m.duration, Distribution) for m in modes),
    }
    return frozenset(feature for feature, present in used.items() if present)
