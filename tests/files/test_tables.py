import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spsw_shell.errors import InputError
from spsw_shell.files.tables import parse_table, read_table
from spsw_shell.files.textfile import read_text

ROWS = ((0.0, 0.0), (2.5, -1250.5))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_text_reads_alike_in_every_encoding(tmp_path, encoding, newline):
    path = tmp_path / "file"
    path.write_bytes(f"m/s²{newline}45°{newline}".encode(encoding))
    assert read_text(path) == "m/s²\n45°\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"\x89PNG\r\n\x1a\n\0\0", "not a text"), (b"PK\3\4", "workbook"), (b"1" * 99, "limit")],
)
def test_other_files_are_refused(tmp_path, data, cause):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path / "file", limit_bytes=50)


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_table(tmp_path / "absent")
    with pytest.raises(InputError, match="folder"):
        read_table(tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        "u (mm),V (kN)\n0,0\n2.5,-1250.5\n",
        "Test 3\n\nu;V\nmm;kN\n0;0\n;\n2,5;−1.250,5\n",
        'sep=,\n"u (mm)","V (kN)"\n"0","0"\n"2.5","-1,250.5"\nSource: the lab\n',
        "\tu\tV\n\t[mm]\t[kN]\n\t0\t0\t\n\t2,5\t-1250,5\t\n",
        "# u (mm)  V (kN)\n 0  0\n# reloading\n 2.5D0  -1.2505E+03\n",
    ],
)
def test_layouts(text):
    table = parse_table(text, "t")
    assert (table.header, table.rows) == (("u (mm)", "V (kN)"), ROWS)


def test_one_column_with_decimal_commas():
    assert parse_table("0,05\n1,5\n", "t").rows == ((0.05,), (1.5,))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("u;V\n1;1,250\n", "line 2.*thousands"),
        ("1;0.5\n2;0,5\n", "decimal point.*decimal comma"),
        ("u,V\n0,0\n1,#N/A\n2,3\n", "line 3, column 2"),
        ("u,V\n0,0\n1,nan\n", "line 3, column 2"),
        ("0,oops\n1,2\n2,3\n", "line 1"),
        ("u,V\n0,0\n1,2,3\n", "line 3: 3 values"),
        ("1,1e999\n", "too large"),
        ("", "no row"),
    ],
)
def test_refusals_name_the_line(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_table(text, "t")


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.lists(st.tuples(*[st.floats(-1e9, 1e9)] * 2), min_size=1, max_size=5),
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), (" ", "."), (" ", ",")]),
)
def test_round_trip(rows, style):
    lines = [style[0].join(f"{x:.17e}".replace(".", style[1]) for x in row) for row in rows]
    assert parse_table("\n".join(lines), "t").rows == tuple(rows)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text('01.,;-e \t\n"#a(', max_size=30))
def test_any_text_gives_a_rectangle_or_a_message(text):
    try:
        table = parse_table(text, "t")
    except InputError as error:
        assert str(error).startswith("t")
    else:
        assert len({len(row) for row in table.rows}) == 1
