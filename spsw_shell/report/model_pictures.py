"""All that a page shows of the model, and what stood in the way of any of it."""

from collections.abc import Iterator
from contextlib import contextmanager

from spsw_shell.report.blocks import Gallery, View
from spsw_shell.report.contours import Easel, GraphicsError, stored_fields_needed
from spsw_shell.report.stored import StoredRun


class ModelPictures:
    """With an `easel`, the still pictures are ordered at once. The 3D view needs no OpenGL.

    Its imports are made late, because they load VTK, which a run of the strip model must not.
    """

    def __init__(self, run: StoredRun, easel: Easel | None = None) -> None:
        self._missing: dict[str, list[str]] = {}  # by the reason
        self._run, self._easel = run, easel
        self._marker = self._album = None
        if run.result.mesh is None:
            return
        from spsw_shell.report.marks import Marker
        from spsw_shell.report.pictures import Album

        with self._noting("pictures of the model"):
            self._marker = Marker(run)
            if easel:
                self._album = Album(run, self._marker)
                easel.order(run.folder, list(self._album.orders.values()))

    def view(self, in_notebook: bool = False) -> View | None:
        if self._marker:
            from spsw_shell.report.view_data import NOTEBOOK, PAGE, view_data

            with self._noting("3D view"):
                return view_data(self._run, self._marker, NOTEBOOK if in_notebook else PAGE)
        return None

    def galleries(self) -> dict[str, Gallery]:
        if self._album and self._easel:
            with self._noting("pictures of the model"):
                return self._album.galleries(self._easel.paintings())
        return {}

    @property
    def faults(self) -> list[str]:
        return [
            f"The report has no {' and no '.join(missing)}: {reason}"
            for reason, missing in self._missing.items()
        ]

    @contextmanager
    def _noting(self, missing: str) -> Iterator[None]:
        try:
            with stored_fields_needed():
                yield
        except GraphicsError as error:
            self._missing.setdefault(str(error), []).append(missing)
