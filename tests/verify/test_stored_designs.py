from spsw_shell.model.brief import load_brief
from spsw_shell.model.templates import template_path
from spsw_shell.verify.groups import ductility_design


def test_a_stored_design_is_reused_until_the_design_code_changes(tmp_path, monkeypatch):
    changes = {
        "storey": [{"height": 4000, "weight": "5000 kN"}],
        "seismic.record": {"file": "synthetic", "start": 2, "duration": 0.3},
        "ductility.iterate": False,
    }
    brief = load_brief(template_path("design-ductility"), changes)
    code = tmp_path / "package" / "design" / "by_ductility.py"
    code.parent.mkdir(parents=True)
    digest = ductility_design._code_digest.__wrapped__
    monkeypatch.setattr(ductility_design, "_code_digest", lambda: digest(tmp_path / "package"))

    def designs_stored_with(text):
        code.write_text(text)
        assert ductility_design._design(tmp_path, brief).achieved_ductility > 0
        return {path: path.stat().st_mtime_ns for path in tmp_path.glob("*.json")}

    first = designs_stored_with("TOLERANCE = 0.02")
    assert designs_stored_with("TOLERANCE = 0.02") == first
    assert len(designs_stored_with("TOLERANCE = 0.01")) == 2
