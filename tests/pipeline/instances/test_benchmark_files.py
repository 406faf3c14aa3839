import csv
import zipfile

import psplib
import pytest

from pertly.pipeline import read
from pertly.pipeline.instances.benchmark_files import parse_patterson, parse_psplib
from pertly.pipeline.instances.progen import ProGen
from pertly.pipeline.instances.sources import find_sources
from pertly.pipeline.instances.writers import write
from pertly.solvers import InputError, Mode, Pert, Resource
from pertly.solvers.model.timing import critical_path
from tests.projects import project_of

PSPLIB = """\
jobs (incl. supersource/sink ):  4
  - renewable                 :  1   R
  - nonrenewable              :  1   N
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        2          1           4
   3        1          1           4
   4        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  N 1
------------------------------------------------------------------------
  1      1     0       0    0
  2      1     3       6    9
         2     5       2    0
  3      1     4       1    7
  4      1     0       0    0
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  N 1
   12   16
************************************************************************
"""
PATTERSON = "4 1\n12\n0 0 2 2\n 3\n3 6 1 4\n4 1 1 4\n0 0 0\n"
LINKS = ["12", "13", "24", "34"]


def test_psplib_and_mmlib_layouts():
    modes = {"1": 0, "2": [Mode(3, {"R1": 6, "N1": 9}), Mode(5, {"R1": 2})], "3": [Mode(4, {"R1": 1, "N1": 7})], "4": 0}
    expected = project_of(modes, LINKS, resources=[Resource("R1", 12), Resource("N1", 16, "nonrenewable")])
    assert parse_psplib(PSPLIB) == expected
    mmlib = PSPLIB.replace("RESOURCEAVAILABILITIES:", "\n RESOURCE AVAILABILITIES ").replace("   ", "\t")
    assert parse_psplib(mmlib.replace("R 1", "R1")) == expected


def test_patterson_rows_may_wrap():
    modes = {"1": 0, "2": [Mode(3, {"R1": 6})], "3": [Mode(4, {"R1": 1})], "4": 0}
    assert parse_patterson(PATTERSON) == project_of(modes, LINKS, resources=[Resource("R1", 12)])
    assert parse_patterson("1 0\n5 0\n") == project_of({"1": 5})


def test_a_release_date_holds_for_every_job():
    head = "PROJECT INFORMATION:\npronr. #jobs rel.date duedate tardcost MPM-Time\n1 2 6 9 1 4\n"
    assert critical_path(parse_psplib(head + PSPLIB)) == 10
    with pytest.raises(InputError, match="6 numbers should stand"):
        parse_psplib(head.replace("1 2 6", "2 6") + PSPLIB)


@pytest.mark.parametrize(("parse", "text"), [(parse_psplib, PSPLIB), (parse_patterson, PATTERSON)], ids=["mm", "rcp"])
def test_a_cut_at_any_byte_is_refused_or_loses_nothing(parse, text):
    whole, refused = parse(text), 0
    for length in range(1, len(text)):
        try:
            assert parse(text[:length]) == whole
        except InputError:
            refused += 1
    assert refused >= len(text.rstrip("*\n")) - 1


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("   3        1          1           4", "   2        1          1           4", 9, "duplicate job 2"),
        ("2           2   3", "2           2", 7, "as many successors"),
        ("2           2   3", "2           2   9", 7, "unknown successor 9"),
        ("1     3       6    9", "1     3       6", 16, "mode 1 of job 2 is due"),
        ("1     4       1    7", "1    -4       1    7", 18, "'-4' is negative"),
        ("1     4       1    7", "1   nan       1    7", 18, "not a whole number"),
        ("         2     5       2    0\n", "", 17, "mode 2 of job 2 is due"),
        ("sink ):  4", "sink ):  5", 5, "the head says 5"),
        ("   12   16", "   12", 23, "2 capacities"),
        ("  R 1  N 1\n   12", "  R 1  D 1\n   12", 22, "only renewable"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, old, new, line, cause):
    (tmp_path / "p.mm").write_text(PSPLIB.replace(old, new))
    with pytest.raises(InputError, match=rf"p\.mm, line {line}: .*{cause}"):
        read(tmp_path / "p.mm")


def test_a_cycle_is_named():
    with pytest.raises(InputError, match=r"cycle: [24] -> [24] -> [24]"):
        parse_psplib(PSPLIB.replace("   4        1          0", "4 1 1 2"))


@pytest.mark.parametrize(("old", "new"), [("3 6 1 4", "3 1 4"), ("3 6 1 4", "3 6 6 1 4"), ("0 0 0\n", "0 0 0\n7\n")])
def test_a_patterson_row_of_the_wrong_length_is_refused(old, new):
    with pytest.raises(InputError):
        parse_patterson(PATTERSON.replace(old, new))


@pytest.mark.parametrize(
    "generator",
    [ProGen(), ProGen(jobs=10, modes=3, nonrenewable=2), ProGen(jobs=10, renewable=0)],
    ids=lambda g: g.title(1),
)
def test_a_written_file_reads_back(tmp_path, generator):
    project = generator.project(1)
    assert write(project, tmp_path / "p.mm") == []
    assert read(tmp_path / "p.mm") == project


def test_writing_adds_dummies_and_says_what_is_lost(tmp_path):
    project = project_of(
        {"late": [Mode(2, {"crew": 1})], "early": 3}, [("early", "late")], resources=[Resource("crew", 1)]
    )
    notes = " ".join(write(project, tmp_path / "p.sm"))
    assert "activity ids" in notes
    assert "dummy" in notes
    jobs = psplib.parse(tmp_path / "p.sm").activities
    assert [(job.modes[0].duration, job.successors) for job in jobs] == [(0, [1]), (3, [2]), (2, [3]), (0, [])]


@pytest.mark.parametrize(
    ("project", "cause"),
    [
        (project_of({"A": 1.5}), "whole numbers"),
        (project_of({"A": Pert(1, 2, 3)}), "uncertain durations"),
        (project_of({"A": [Mode(1), Mode(2)]}), r"use \.mm"),
        (project_of({"A": 1, "B": 1}, [("A", "B", "SS")]), "SS links"),
    ],
)
def test_what_psplib_cannot_hold_is_refused(tmp_path, project, cause):
    with pytest.raises(InputError, match=cause):
        write(project, tmp_path / "p.sm")
    assert not list(tmp_path.iterdir())


def test_a_table_has_no_formulas(tmp_path):
    write(project_of({"=1+1": Pert(1, 2, 4), "@x": 1}, [("=1+1", "@x", "SS", -2)]), tmp_path / "p.csv")
    first, second = csv.DictReader((tmp_path / "p.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (first["id"], first["duration"], first["law"]) == ("'=1+1", "2", "pert: [1, 2, 4]")
    assert (second["id"], second["predecessors"]) == ("'@x", "'=1+1 SS-2")


def test_every_archive_reads(benchmarks):
    for archive in benchmarks.glob("*.zip"):
        sources = find_sources(str(archive), (), None, print)
        assert len(sources) == len(zipfile.ZipFile(archive).namelist())
        assert all(critical_path(source.load()) > 0 for source in sources[::10])


def test_critical_paths_equal_the_ones_that_psplib_states(benchmarks):
    with zipfile.ZipFile(benchmarks / "j60.sm.zip") as archive:
        for name in archive.namelist()[::10]:
            text = archive.read(name).decode()
            assert critical_path(parse_psplib(text)) == int(text.split("MPM-Time")[1].split()[5])
