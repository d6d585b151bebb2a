"""One earthquake on both models of the eight-storey wall."""

from spsw_shell.verify import Context, Findings
from spsw_shell.verify.groups._dhar import EIGHT
from spsw_shell.verify.groups._shaken import on_both_models

TITLE = "Eight storeys in an earthquake, on shells and on strips"
PAPER, ORDER = "dhar", 76
MODELS = ("shell", "strip")
COST, LONGEST = 4300, 4200


def check(context: Context) -> Findings:
    return on_both_models(context, EIGHT)
