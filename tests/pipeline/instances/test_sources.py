import shutil
import zipfile

import pytest

from pertly.pipeline.instances.best_known import Known, read_best_known
from pertly.pipeline.instances.sources import find_sources
from pertly.solvers import InputError
from tests.projects import SMALL


@pytest.fixture
def folder(here):
    for name in ("p_10.yaml", "p_2.YML", "deep/q_1.yaml", ".hidden.yaml", "__MACOSX/p_2.yaml", "README.txt"):
        (here / "my set" / name).parent.mkdir(parents=True, exist_ok=True)
        (here / "my set" / name).write_text(SMALL)
    return here / "my set"


def found(path, match=(), limit=None):
    return [(each.instance_set, each.name) for each in find_sources(str(path), match, limit, print)]


@pytest.mark.parametrize("packing", [None, "zip", "gztar"])
def test_folders_and_archives_give_the_same_instances(folder, packing):
    path = shutil.make_archive("my set", packing, folder) if packing else folder
    assert found(path) == [("my set", "q_1"), ("my set", "p_2"), ("my set", "p_10")]
    assert found(path, ["p_*"], 1) == [("my set", "p_2")]
    assert all(len(each.load().activities) == 2 for each in find_sources(str(path), (), None, print))


def test_globs_and_names_that_look_like_them(folder):
    assert found("my set/p_1*") == [("my set", "p_10")]
    (folder / "a[1].v2.yaml").write_text(SMALL)
    assert found(folder / "a[1].v2.yaml") == [("my set", "a[1].v2")]


@pytest.mark.parametrize(
    ("path", "match", "cause"), [("nowhere", (), "no such file"), ("my set", ["z*"], "matching z")]
)
def test_finding_nothing_is_an_error(folder, path, match, cause):
    with pytest.raises(InputError, match=cause):
        found(path, match)


@pytest.mark.parametrize("packing", ["zip", "gztar", "tar"])
def test_a_cut_off_archive_never_passes_for_a_shorter_one(folder, here, packing):
    archive = here / shutil.make_archive("cut", packing, folder)
    data = archive.read_bytes()
    for length in range(0, len(data), 97):
        archive.write_bytes(data[:length])
        try:
            assert len(found(archive)) == 3
        except InputError as error:
            assert "damaged or cut off" in str(error)


def test_a_member_cannot_reach_outside_its_archive(here):
    (here / "inner").mkdir()
    with zipfile.ZipFile("inner/a.zip", "w") as archive:
        archive.writestr("../out.yaml", SMALL)
    assert found("inner/a.zip") == [("a", "out")]
    assert not list(here.rglob("out.yaml"))


def test_a_damaged_member_fails_alone(here):
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.writestr("bad.yaml", SMALL + "# mark")
        archive.writestr("good.yaml", SMALL)
    (here / "a.zip").write_bytes((here / "a.zip").read_bytes().replace(b"mark", b"dent"))
    bad, good = find_sources("a.zip", (), None, print)
    assert good.load().activities
    with pytest.raises(InputError, match=r"a\.zip:bad\.yaml: cannot be unpacked"):
        bad.load()


@pytest.mark.parametrize(
    "text",
    ["set,instance,lower,upper\ns,007,,43\n", "\ufeffBest values\r\n\r\nUpper; Instance ;SET\r\n43.0;007;s\r\n;;\r\n"],
)
def test_best_known_tables(here, text):
    (here / "best.csv").write_bytes(text.encode())
    assert read_best_known("best.csv") == {("s", "007"): Known(None, 43)}


@pytest.mark.parametrize(
    ("row", "cause"),
    [("s,b,5,4", "above upper"), ("s,b,1,nan", "plain number"), ("s,b,1", "3 cells"), ("s,a,1,3", "listed twice")],
)
def test_a_bad_best_known_row_is_named(here, row, cause):
    (here / "best.csv").write_text(f"set,instance,lower,upper\ns,a,1,2\n{row}\n")
    with pytest.raises(InputError, match=rf"best\.csv, line 3: .*{cause}"):
        read_best_known("best.csv")


def test_linked_folders_are_followed_once(folder, here):
    (here / "links").mkdir()
    (here / "links" / "data").symlink_to(folder / "deep")
    (here / "links" / "loop").symlink_to(here / "links")
    assert found(here / "links") == [("links", "q_1")]


def test_a_point_that_may_mark_thousands_is_refused(here):
    (here / "best.csv").write_text("set;instance;upper\ns;p;1.234\n")
    with pytest.raises(InputError, match=r"line 2: .*thousands"):
        read_best_known("best.csv")
