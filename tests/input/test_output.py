import errno
import os
from pathlib import Path

import pytest

from decider.errors import InputError, OutputError
from decider.files.output import check_destination, whole_file, write_whole

posix = pytest.mark.skipif(os.name != "posix", reason="needs links and file modes")


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "plan.pdf"
    path.write_bytes(b"earlier")
    return path


def is_untouched(path):
    return list(path.parent.iterdir()) == [path] and path.read_bytes() == b"earlier"


@pytest.mark.parametrize(
    ("fault", "raised", "words"),
    [
        (KeyboardInterrupt(), KeyboardInterrupt, None),
        (OSError(errno.ENOSPC, "No space"), OutputError, "plan.pdf: not written.*disk is full"),
    ],
)
def test_a_failure_half_way_leaves_the_earlier_file(earlier, fault, raised, words):
    with pytest.raises(raised, match=words), whole_file(earlier) as temporary:
        temporary.write_bytes(b"half")
        raise fault
    assert is_untouched(earlier)


def test_a_file_held_open_by_a_viewer(earlier, monkeypatch):
    def locked(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(OutputError, match="open in another program"):
        write_whole(earlier, b"new")
    assert is_untouched(earlier)


def test_replacing_only_when_told(earlier):
    with pytest.raises(InputError, match="--force"):
        write_whole(earlier, b"new", overwrite=False)
    assert is_untouched(earlier)
    write_whole(earlier, b"new")
    assert earlier.read_bytes() == b"new"


@posix
def test_an_input_is_never_replaced_under_any_name(earlier, tmp_path):
    (tmp_path / "soft").symlink_to(earlier)
    (tmp_path / "hard").hardlink_to(earlier)
    for name in ("plan.pdf", "soft", "hard", f"../{tmp_path.name}/plan.pdf"):
        with pytest.raises(InputError, match="this is an input"):
            write_whole(tmp_path / name, b"new", inputs=[tmp_path / "gone", earlier])
    assert earlier.read_bytes() == b"earlier"


def test_folders(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        check_destination(tmp_path / "none" / "plan.pdf")
    with pytest.raises(InputError, match="is a folder"):
        check_destination(tmp_path)


@posix
def test_modes_and_links_are_as_an_ordinary_write_leaves_them(earlier, tmp_path):
    write_whole(tmp_path / "new", b"")
    assert (tmp_path / "new").stat().st_mode == earlier.stat().st_mode
    earlier.chmod(0o640)
    (tmp_path / "link").symlink_to(earlier)
    write_whole(tmp_path / "link", b"new")
    assert (earlier.read_bytes(), earlier.stat().st_mode & 0o777) == (b"new", 0o640)


@posix
def test_a_pipe_is_not_replaced_by_a_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="not an ordinary file"):
        write_whole(tmp_path / "pipe", b"new")
