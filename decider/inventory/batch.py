"""One run over an inventory, from the file to each of its outputs."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from decider.decision.rule_check import usable_chart
from decider.display import Display, counted
from decider.errors import InputError, Problem
from decider.files.output import check_destination, whole_file, write_whole
from decider.files.text import printable
from decider.inventory import assumptions, field_sheet, judgment, reports
from decider.inventory.cleaning import clean
from decider.inventory.dams import Dams, take
from decider.inventory.reading import ReadOptions, read_inventory
from decider.inventory.screening import screen_dams
from decider.inventory.selection import selected
from decider.inventory.typical_sites import typical_sites, write_site_files
from decider.inventory.writers import writer_for
from decider.rulebook import Rules, load_rules
from decider.site import Site

DEFAULT_SCENARIO = "top-5ft"
_LARGE_BLOCK = 30_000_000  # bytes


def batch_rules(overlays: Sequence[Path], pack: str | None, scenario: str | None) -> Rules:
    """The rules in force, once they are known to be sound. A pack's goal replaces a scenario's."""
    rules = load_rules(overlays, pack, scenario or (None if pack else DEFAULT_SCENARIO))
    if not rules.get("criterion"):
        raise InputError(Problem("a scenario needs a criterion: with its goal.", file=scenario))
    if rules.files and (problems := judgment.problems(rules)):
        raise InputError(problems)
    rules.built(usable_chart)
    return rules


def check_outputs(
    results: Path | None,
    summary: Path | None,
    sheet: Path | None,
    folders: list[Path | None],
    inputs: list[Path],
) -> None:
    """Refuse now what would be refused after all the work."""
    files = list(filter(None, [results, summary, sheet]))
    for place, path in enumerate(files):
        check_destination(path, inputs)
        if path.resolve() in map(Path.resolve, files[:place]):
            raise InputError(Problem("two outputs have this name.", file=printable(str(path))))
    if results:
        writer_for(results)
    for file, what, endings in (
        (summary, "summary", (".pdf", ".html")),
        (sheet, "field sheet", field_sheet.ENDINGS),
    ):
        if file and file.suffix.lower() not in endings:
            message = f"the name of the {what} must end in {' or '.join(endings)}."
            raise InputError(Problem(message, file=printable(str(file))))
    for folder in filter(None, folders):
        existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not existing.is_dir():
            raise InputError(
                Problem("this is a file, not a folder.", file=printable(str(existing)))
            )


class Batch:
    """Reads and filters when it is made. Call `screen` before writing anything."""

    def __init__(
        self,
        path: Path,
        options: ReadOptions,
        rules: Rules,
        filters: Mapping[str, Sequence[str]],
        inputs: list[Path],
        for_field_sheet: bool = False,
    ) -> None:
        # Once glibc has freed one large block it keeps later ones, and does not map them anew.
        np.empty(_LARGE_BLOCK, np.uint8)
        self.rules, self.show = rules, Display(options.units or "us")
        self.inventory = read_inventory(path, options, rules)
        everything = self.inventory.dams
        self._recorded = field_sheet.recorded(everything) if for_field_sheet else {}
        clean(everything, rules)
        if totals := int(everything["is_total"].sum()):
            self.inventory.notes.append(
                f"Left out of the counts: {counted(totals, 'row')} of totals."
            )
        filters = {name: values for name, values in filters.items() if values}
        self.dams = everything
        if filters:
            keep, notes = selected(everything, filters)
            self.dams = take(everything, keep)
            self.inventory.notes += notes
        self.assessed = int(self.dams["usable"].sum())
        self.main_assumptions = assumptions.main_assumptions(
            self.inventory, rules, options.settings, filters
        )
        self._options, self._inputs = options, [*inputs, *self.inventory.files]

    def screen(self, advance: Callable[[int], object], kit: Site | None = None) -> None:
        screen_dams(self.dams, self.rules, self.show, advance, kit)
        self.main_assumptions.append(assumptions.inflow_assumption(self.dams, self.rules))

    @property
    def without_totals(self) -> Dams:
        """A row of totals keeps its place in the results, but is not counted or visited."""
        totals = self.dams["is_total"]
        return take(self.dams, ~totals) if 0 < totals.sum() < len(totals) else self.dams

    def write_field_sheet(self, path: Path) -> None:
        dams = self.without_totals
        recorded = take(self._recorded, dams["row"] - 1)
        with whole_file(path, inputs=self._inputs) as temporary:
            field_sheet.write_field_sheet(temporary, dams, recorded, self.show)

    def write_results(self, path: Path) -> None:
        with whole_file(path, inputs=self._inputs) as temporary:
            writer_for(path)(temporary, self.dams, self._all_assumptions(), self.show)

    def write_summary(self, path: Path) -> None:
        from decider.inventory.summary import summary_html
        from decider.report.font import with_font
        from decider.report.pdf import render_pdf

        html = summary_html(
            self.inventory.name,
            self.without_totals,
            self.rules,
            self.show,
            self.main_assumptions,
            self._method_assumptions(),
        )
        data = render_pdf(html) if path.suffix.lower() == ".pdf" else with_font(html).encode()
        write_whole(path, data, inputs=self._inputs)

    def write_sites(self, folder: Path) -> tuple[int, int]:
        return write_site_files(
            folder, typical_sites(self.dams, self.rules, self.show), self._stems
        )

    def write_reports(
        self, folder: Path, advance: Callable[[int], object], client: Any
    ) -> reports.Outcome:
        def jobs() -> Iterator[reports.Job]:
            for row, site in typical_sites(self.dams, self.rules, self.show):
                yield reports.Job(f"{self._stems[row - 1]}.pdf", site)

        run = reports.digest(
            *sorted(filter(Path.is_file, self.inventory.files)),
            self.rules.digest,
            repr(self._options),
        )
        return reports.write_reports(folder, jobs, self.rules, run, advance, client)

    def _method_assumptions(self) -> list[tuple[str, str]]:
        return assumptions.method_assumptions(self.rules, self._options.settings)

    def _all_assumptions(self) -> list[tuple[str, str]]:
        opening = [("Caution", assumptions.CAUTION), ("Inventory", self.inventory.name)]
        return [*opening, *self.main_assumptions, *self._method_assumptions()]

    @cached_property
    def _stems(self) -> list[str]:
        """From the whole inventory, so that a filter does not change a dam's file name."""
        return list(reports.file_stems(self.inventory.dams["id"], self.inventory.dams["name"]))
