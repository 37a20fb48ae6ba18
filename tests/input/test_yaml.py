import json

import pytest
import yaml

from decider import limits
from decider.errors import InputError
from decider.files import yaml_tree
from decider.files.text import decode, read_text
from decider.files.yaml_tree import parse_yaml


def data(text):
    return parse_yaml(text, "f").data


def problem(text):
    with pytest.raises(InputError) as caught:
        data(text)
    return caught.value.problems[0]


@pytest.mark.parametrize("text", ["3:1", "no", "010", "1_000", "2024-01-02", "1e3", ".inf", "1.10"])
def test_nothing_is_retyped(text):
    assert data(f"a: {text}") == {"a": text}


def test_only_an_unquoted_null_is_nothing():
    assert data("a:\nb: ~\nc: 'null'\nd: none") == {"a": None, "b": None, "c": "null", "d": "none"}


def test_lines_fall_back_to_the_nearest_parent():
    document = parse_yaml("# note\na:\n  b:\n    - x\n    - y\n", "f")
    assert [document.line(path) for path in (("a",), ("a", "b", 1), ("a", "b", 7))] == [2, 5, 3]
    assert document.line(("z",)) is None


@pytest.mark.parametrize(
    "text",
    [
        "a:\n\tb: 1\n\tc:\n\t\t- x y\n",
        "a:\n  b:\t1\t# note\n\tc:\n    -\tx y\n",
        "a:\n\xa0\xa0b:\xa01\xa0\xa0# note\n\xa0\xa0c:\n\xa0\xa0–\xa0x y\xa0\n",
        "a:\r  b: “1”\r  c: [‘x y’]\r",
        "a:\n  b:1\n  c: [x y]\n",
        "```yaml\na: {b: 1, c: [x y]}\n```\n",
        "---\na: {b: 1, c: [x y]}\n---\n",
        '{\n\t// note\n\t"a":{"b":1,\n\t"c": ["x y"]}}',
        "{“a”: {“b”: 1, “c”: [“x y”]}}",
    ],
)
def test_damaged_punctuation_is_mended(text):
    assert data(text) == {"a": {"b": "1", "c": ["x y"]}}


def test_prose_is_left_alone():
    line = "the “old” gate – it’s stuck, “shut”, 5\xa0ft"
    block = "– first:\xa0“one”\n\tsecond\n"
    text = f"a: {line}\nb: |\n  – first:\xa0“one”\n  \tsecond\nc: one\n  – two\nd: ‘Mill: #2’s’"
    assert data(text) == {"a": line, "b": block, "c": "one – two", "d": "Mill: #2’s"}


def test_a_tab_that_could_mean_two_depths_is_refused():
    found = problem("a:\n  b:\n\tc: 1\n")
    assert (found.line, "tabs and spaces" in found.message) == (3, True)


def test_json_escapes():
    value = {"name": 'Peña 🌊 \\ud83d / "x"'}
    assert data(json.dumps(value)) == value


def test_aliases_are_copies_and_may_be_merged():
    found = data("a: &a {x: [1], y: 2}\nb: {<<: *a, y: 3}")
    assert found["b"] == {"x": ["1"], "y": "3"}
    assert found["b"]["x"] is not found["a"]["x"]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("a: 1\nb: 2\na: 3", 3, "line 1 and line 3"),
        ("a: 1\nb: [1,000, 2,000]", 2, "thousands commas split"),
        ("a: 1\nb: x: y", 2, "quotes"),
        ("a: 1\nb: 'x\nc: 2\n", 2, "closing quote"),
        ("a: [1, 2\nb: 2\n", 1, "closing bracket"),
        ('a: "C:\\Users\\x"', 1, "single quotes"),
        ("a: 1\n---\nb: 2", 3, "second document"),
        ("a: !!python/object/apply:os.getcwd []", 1, "begins with !"),
        ("a: &a [*a]", 1, "names nothing"),
        ("a: 1\nb: \x1b[2J", 2, "control character"),
        ("[a]: 1", 1, "must be a word"),
    ],
)
def test_faults_name_their_line(text, line, words):
    found = problem(text)
    assert (found.file, found.line) == ("f", line)
    assert words in found.message
    assert found.message.isprintable()


def test_a_list_with_no_spaces_is_taken_as_written():
    assert data("[100,200,300]") == ["100", "200", "300"]


def laughs():
    levels = (f"k{n + 1}: &k{n + 1} [{', '.join([f'*k{n}'] * 9)}]" for n in range(12))
    return "k0: &k0 x\n" + "\n".join(levels)


@pytest.mark.parametrize(
    "make",
    [
        lambda: "[" * 100_000,
        lambda: "- " * 100_000 + "x",
        laughs,
        lambda: "a: &a x\nb: [" + "*a, " * (limits.YAML_ALIASES + 1) + "]",
        lambda: f"a: &a {'x' * 100_000}\nb: [" + "*a, " * 100 + "]",
        lambda: "[" + "1, " * limits.YAML_VALUES + "]",
        lambda: "\t\n" * (limits.YAML_LINES + 1),
        lambda: "x" * (limits.TEXT_FILE_BYTES + 1),
    ],
)
def test_limits(make):
    assert "limit" in problem(make()).message


def test_without_libyaml(monkeypatch):
    monkeypatch.setattr(yaml_tree, "_LOADER", yaml.BaseLoader)
    assert data("a:\n\tb: [3:1, '', ~]\n\tc:") == {"a": {"b": ["3:1", "", None], "c": None}}
    assert problem("a: [1,000, 2]").line == 1


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    text = "name: Peña’s Dam\n"
    assert decode(text.encode(encoding), "f") == text


def test_other_code_pages_can_be_named():
    assert decode("Плотина".encode("cp1251"), "f", "cp1251") == "Плотина"
    assert decode("# encoding: cp1251\nПлотина".encode("cp1251"), "f").endswith("Плотина")
    for name in ("klingon", "hex", "ascii"):
        with pytest.raises(InputError, match=name):
            decode(b"\xe9", "f", name)


def test_one_stray_byte_does_not_spoil_the_rest():
    assert decode("Peña Río ".encode() + b"Jos\xe9", "f") == "Peña Río José"


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"PK\x03\x04", "Word or Excel"), (b"{\\rtf1", "rich text"), (b"\1\0\0\0\2", "not a text")],
)
def test_other_kinds_of_file_are_named(content, words):
    with pytest.raises(InputError, match=words):
        decode(content, "f")


def test_unreadable_paths(tmp_path):
    (tmp_path / "big").write_bytes(b"x" * 11)
    for name, words in (
        ("none", "no such file"),
        ("", "a folder"),
        ("big", "limit"),
        ("\0", "name"),
    ):
        with pytest.raises(InputError, match=words):
            read_text(tmp_path / name, limit=10)
