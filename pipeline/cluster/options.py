"""The `cluster` keys."""

from typing import Annotated, ClassVar

from pydantic import Field

from ...solvers.model.schema import Count, Positive, Schema, Text


class Cluster(Schema):
    name: ClassVar[str]


class Local(Cluster):
    """Dask worker processes on this machine; by default as many as its cores hold at `limit.threads` each."""

    name = "local"
    workers: Annotated[Count, Field(le=1024)] | None = None


class Inline(Cluster):
    """One run after another in this process, without Dask."""

    name = "inline"


class Remote(Cluster):
    """A running Dask scheduler. It has `timeout` seconds to answer, and to have `workers` workers."""

    name = "remote"
    address: Annotated[Text, Field(min_length=1)]
    workers: Count = 1
    timeout: Positive = 30.0


CLUSTERS: dict[str, type[Cluster]] = {each.name: each for each in (Local, Inline, Remote)}
