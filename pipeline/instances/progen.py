"""Random projects in the manner of ProGen, the generator behind PSPLIB."""

import random
from dataclasses import replace
from typing import Annotated

from pydantic import Field

from ...solvers.model import Activity, Link, Mode, Project, Resource
from ...solvers.model.schema import Count, Positive, Schema, Share, Whole
from .measures import capacity_range
from .networks import random_network

_Resources = Annotated[Whole, Field(ge=0, le=1000)]


class ProGen(Schema):
    """`jobs` leaves out the source and the sink; `complexity` counts them and their links, as PSPLIB does."""

    jobs: Annotated[Count, Field(le=5000)] = 30
    modes: Annotated[Count, Field(le=100)] = 1
    complexity: Annotated[Positive, Field(le=20)] = 1.5
    renewable: _Resources = 4
    nonrenewable: _Resources = 0
    resource_factor: Share = 0.5
    resource_strength: Share = 0.5
    #: For the non-renewable resources, where they differ.
    nonrenewable_factor: Share | None = None
    nonrenewable_strength: Share | None = None
    max_duration: Count = 10
    max_demand: Count = 10
    seed: Whole = 0

    def title(self, number: int) -> str:
        """Tells apart any two projects that differ."""
        short = {"jobs": "j", "modes": "m", "complexity": "nc", "resource_factor": "rf", "resource_strength": "rs"}
        changed = self.model_dump(include=set(ProGen.model_fields) - set(short), exclude_defaults=True)
        parts = {label: getattr(self, key) for key, label in short.items()} | changed
        return "-".join(f"{label}{value:.12g}" for label, value in parts.items()) + f"_{number}"

    def project(self, number: int) -> Project:
        rng = random.Random(self.title(number))
        links = random_network(self.jobs, round(self.complexity * (self.jobs + 2)), 3, rng)
        renewable = [Resource(f"R{k + 1}") for k in range(self.renewable)]
        nonrenewable = [Resource(f"N{k + 1}", kind="nonrenewable") for k in range(self.nonrenewable)]
        factor = self.resource_factor if self.nonrenewable_factor is None else self.nonrenewable_factor
        used = [self._users(renewable, self.resource_factor, rng), self._users(nonrenewable, factor, rng)]

        jobs = [[Mode(0)], *(self._modes(job, used, rng) for job in range(self.jobs)), [Mode(0)]]
        project = Project(
            [Activity(str(job), modes) for job, modes in enumerate(jobs, 1)],
            [Link(str(i + 1), str(j + 1)) for i, j in sorted(links, key=lambda link: link[::-1])],
            renewable + nonrenewable,
        )
        return replace(project, resources=[self._with_capacity(project, each) for each in project.resources])

    def _users(self, resources: list[Resource], factor: float, rng: random.Random) -> list[list[str]]:
        """The resources of each mode of each job. Every mode gets one before any gets a second."""
        rows = self.jobs * self.modes
        orders = [rng.sample([resource.id for resource in resources], len(resources)) for _ in range(rows)]
        further = [row for row in range(rows) for _ in resources[1:]]
        draws = rng.sample(range(rows), rows) + rng.sample(further, len(further))
        used: list[list[str]] = [[] for _ in range(rows)]
        for row in draws[: round(factor * rows * len(resources))]:
            used[row].append(orders[row].pop())
        return used

    def _modes(self, job: int, used: list[list[list[str]]], rng: random.Random) -> list[Mode]:
        """A longer mode never demands more of a resource that a shorter one uses."""
        durations = sorted(rng.randint(1, self.max_duration) for _ in range(self.modes))
        names = [sorted(name for kind in used for name in kind[job * self.modes + m]) for m in range(self.modes)]
        levels = {
            name: sorted((rng.randint(1, self.max_demand) for _ in durations), reverse=True)
            for name in sorted({name for each in names for name in each})
        }
        return [Mode(time, {name: levels[name][m] for name in names[m]}) for m, time in enumerate(durations)]

    def _with_capacity(self, project: Project, resource: Resource) -> Resource:
        strength = self.resource_strength
        if resource.kind == "nonrenewable" and self.nonrenewable_strength is not None:
            strength = self.nonrenewable_strength
        least, most = capacity_range(project, resource)
        return replace(resource, capacity=round(least + strength * (most - least)))
