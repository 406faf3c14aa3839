"""Projects for tests: fixed examples, and Hypothesis strategies that use every feature of the model."""

from pathlib import Path

from hypothesis import strategies as st

from pertly.solvers import Activity, Discrete, Link, Mode, Pert, Project, Resource, Slot

CASES = Path(__file__).parent / "cases"

#: Two activities that share one crane: 5 with it, 3 without.
SMALL = """\
resources: [{id: crane, capacity: 1}]
activities:
  - {id: A, name: Dig, duration: 2, demand: {crane: 1}}
  - {id: B, duration: 3, demand: {crane: 1}}
"""


def project_of(durations, links=(), **parts):
    """Activities from a mapping of ids to durations or modes, and links from tuples."""
    activities = [Activity(name, each if isinstance(each, list) else [Mode(each)]) for name, each in durations.items()]
    return Project(activities, [Link(*link) for link in links], **parts)


whole_durations = st.integers(0, 4)
discrete_durations = whole_durations | st.builds(
    lambda one, other, chance: Discrete([(one, chance), (other, 1 - chance)]),
    whole_durations,
    whole_durations,
    st.sampled_from([0.25, 0.5]),
)
any_durations = discrete_durations | st.lists(st.floats(0, 9), min_size=3, max_size=3).map(lambda v: Pert(*sorted(v)))


@st.composite
def projects(draw, most=5, most_modes=2, durations=whole_durations, kinds=("renewable", "nonrenewable", "partial")):
    """The file order is shuffled, so that it is seldom a topological one."""
    ids = [f"a{j}" for j in range(draw(st.integers(1, most)))]
    resources = []
    for number, kind in enumerate(draw(st.lists(st.sampled_from(kinds), max_size=3)) if kinds else []):
        if kind == "partial":
            slot = st.builds(Slot, st.sets(st.integers(0, 7), min_size=1).map(sorted), st.integers(0, 7))
            resources.append(Resource(f"r{number}", kind=kind, slots=draw(st.lists(slot, min_size=1, max_size=2))))
        else:
            most_used = 4 if kind == "renewable" else 2 * len(ids) + 1
            resources.append(Resource(f"r{number}", draw(st.integers(most_used // 2, most_used)), kind))
    demand = st.fixed_dictionaries({resource.id: st.integers(0, 3) for resource in resources})
    modes = st.lists(st.builds(Mode, durations, demand), min_size=1, max_size=most_modes)
    activities = [Activity(name, draw(modes), not_before=draw(st.sampled_from([0, 0, 0, 2]))) for name in ids]
    links, forbidden = [], []
    if len(ids) > 1:
        pair = st.lists(st.sampled_from(ids), min_size=2, max_size=2, unique=True)
        details = st.tuples(st.sampled_from(["FS", "FS", "SS", "FF", "SF"]), st.sampled_from([0, 0, 0, -2, 1, 3]))
        for ends in draw(st.lists(pair, max_size=len(ids) + 1)):
            links.append(Link(*sorted(ends, key=ids.index), *draw(details)))
        if kinds:
            forbidden = draw(st.lists(st.lists(st.sampled_from(ids), min_size=2, max_size=3, unique=True), max_size=1))
    return Project(draw(st.permutations(activities)), links, resources, forbidden)
