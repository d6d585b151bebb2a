"""One earthquake on both models of the four-storey wall."""

from spsw_shell.verify import Context, Findings
from spsw_shell.verify.groups._dhar import FOUR
from spsw_shell.verify.groups._shaken import on_both_models

TITLE = "Four storeys in an earthquake, on shells and on strips"
PAPER, ORDER = "dhar", 75
MODELS = ("shell", "strip")
COST, LONGEST = 3300, 3200


def check(context: Context) -> Findings:
    return on_both_models(context, FOUR)
