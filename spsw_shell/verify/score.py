"""Counts rows by their kind. Only a test or a published value, met with no fitting, is evidence."""

from collections.abc import Iterable

from pydantic import BaseModel, Field

from spsw_shell.verify.findings import Finding, Kind

KINDS = {
    Kind.TEST: "Laboratory tests",
    Kind.PUBLISHED: "Published calculations",
    Kind.OWN: "Own cross-checks",
    Kind.COMPLETION: "Completion",
}


class Score(BaseModel):
    """A fitted row that passes is counted apart. One that misses all the same is a miss."""

    passed: dict[Kind, int] = Field(default_factory=dict)
    missed: dict[Kind, int] = Field(default_factory=dict)
    fitted: int = 0
    disputed: int = 0

    @classmethod
    def of(cls, rows: Iterable[Finding]) -> "Score":
        score = cls()
        for row in rows:
            if row.disputed:
                score.disputed += 1
            elif row.ok and row.fitted:
                score.fitted += 1
            elif row.ok is not None:
                counts = score.passed if row.ok else score.missed
                counts[row.kind] = counts.get(row.kind, 0) + 1
        return score

    def of_kind(self, kind: Kind) -> str:
        """Such as "3 of 4"; empty if no row of the kind was judged."""
        passed = self.passed.get(kind, 0)
        judged = passed + self.missed.get(kind, 0)
        return f"{passed} of {judged}" if judged else ""

    def uncounted(self) -> str:
        counts = (("fitted", self.fitted), ("disputed", self.disputed))
        return ", ".join(f"{count} {name}" for name, count in counts if count)

    def __str__(self) -> str:
        parts = [f"{name} {self.of_kind(k)}" for k, name in KINDS.items() if self.of_kind(k)]
        return "; ".join([*parts, *filter(None, [self.uncounted()])]).capitalize()
