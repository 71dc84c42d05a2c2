"""All that the page shows. It belongs to the process, so a reload loses nothing, and it changes on one thread only."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from .._messages import WORDING, InputError, Note
from .answers import Answer, answer_of
from .ask import PINS_FILE, Ask, marks_in_force
from .data import ROLES, Data, File, NodeTable, node_texts, reading_options
from .form import CONTROLS, NODE_TEXTS, READING, accepts, defaults, unused
from .job import Bounds, Job, Stopped, in_background
from .picture import Picture, picture_of
from .price import Price, price_of

_Value = TypeVar("_Value")
_TICK_SECONDS = 0.2
_BOUNDED = {"solve": "The best reach", "block": "The best saving"}
"""The other questions take several steps, each with bounds of its own."""


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.files: dict[str, File] = {}
        """The "network", and any "nodes"."""
        self.form = defaults(CONTROLS)
        self.marks: dict[str, str] = {}
        """"pin", "ban" or "source", by label, so that they outlast another reading of the file."""
        self.offers: dict[str, list[str]] = {"sheet": [], "layer": []}
        self.data: Data | None = None
        self.table: NodeTable | None = None
        self.answer: Answer | None = None
        self.trace: list[Bounds] = []
        self.picture: Picture | None = None
        self.price: Price | None = None
        self.error = ""
        self.job: Job | None = None
        self.listeners: set[Callable[[], None]] = set()
        self._free: Answer | None = None
        """The last answer that had no pins or bans."""
        self._prob_is_chosen = False
        self._turn = asyncio.Lock()
        self._tasks: set[asyncio.Task[None]] = set()

    def open(self, role: str, file: File | None) -> None:
        """Takes a new network or node table; None removes the node table."""
        gone = [self.files.pop(each, None) for each in ({role, "nodes"} if "network" in self.files else {role})]
        if role == "network":
            self.form |= defaults(READING)
            self.marks, self.offers, self._prob_is_chosen = {}, {"sheet": [], "layer": []}, False
            self.data = self.table = self.answer = self.picture = self._free = None
        self.form |= defaults(NODE_TEXTS)
        if file is not None:
            self.files[role] = file
        for old in gone:
            if old is not None and old.path.parent == self.folder and old not in self.files.values():
                old.path.unlink(missing_ok=True)
        self._start()

    def change(self, values: dict[str, str]) -> None:
        values = {name: value for name, value in values.items() if accepts(name, value) and self.form[name] != value}
        if "sheet" in values or "format" in values:
            values = dict.fromkeys((*ROLES, "layer"), "") | values
        if values.get("prob_column"):
            self._prob_is_chosen = False
        self._prob_is_chosen |= "prob" in values or "chance" in values
        if values:
            self.form |= values
            self._start()

    def give_role(self, role: str, column: str) -> None:
        """Makes a column the source, target or weight. The two ends trade places if need be."""
        if self.data is not None and role in ROLES:
            roles = {name: self.data.roles[name] or "" for name in ROLES}
            for other in ROLES:
                if roles[other] == column:
                    roles[other] = "" if "prob_column" in (role, other) else roles[role]
            self.change(roles | {role: column})

    def reset_columns(self, first_row_is_header: bool) -> None:
        """The reader takes a row for the header once the options name its cells."""
        rows = self.data.preview.rows if self.data is not None and first_row_is_header else []
        self.change(dict.fromkeys(ROLES, "") | dict(zip(ROLES, rows[0][:2] if rows else [], strict=False)))

    def mark(self, node: int, mark: str) -> None:
        """An empty `mark` frees the node."""
        if self.table is not None and mark in ("pin", "ban", "source", ""):
            label = self.table.data.core.label(node)
            self.marks.pop(label, None)
            self.marks |= {label: mark} if mark else {}
            self._start()

    def free_all(self) -> None:
        self.marks = {}
        self._start()

    def stop(self) -> None:
        if self.job is not None:
            self.job.stopping = True

    def marked(self) -> list[tuple[int, str]]:
        """The marks that bear on the question, by node."""
        return [] if self.table is None else marks_in_force(self.form, self.table, self.marks)

    def notes(self) -> list[Note]:
        """All of the reader's and of the run's, each once."""
        parts = (self.data, self.table, self.answer.result if self.answer else None)
        notes = [note for part in parts if part is not None for note in part.notes]
        if self.data is not None and self.data.weights_fault and not self._prob_is_chosen:
            choice = CONTROLS["prob"].choices[self.data.first_prob]
            notes.append(Note("warning", f"{self.data.weights_fault} So “Probability” was set to “{choice}”."))
        return list(dict.fromkeys(notes))

    def _announce(self) -> None:
        for listener in list(self.listeners):
            listener()

    def _start(self) -> None:
        if self.job is not None:
            self.job.replaced = True
        self.job = Job() if "network" in self.files else None
        if self.job is not None:
            task = asyncio.create_task(self._work(self.job))
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)
        self._announce()

    async def _work(self, job: Job) -> None:
        """One job at a time has the cores. The one before it has been told to end."""
        async with self._turn:
            error = ""
            try:
                job.check_wanted()
                WORDING.set(self._with_own_names())
                await self._answer(job, await self._read(job))
            except Stopped:
                error = "" if self.answer is not None and job.stage != "Solving" else "Stopped before any answer."
            except InputError as fault:
                error = str(fault)
            except Exception as fault:  # The page must not go on showing an answer to another question.
                logging.getLogger(__name__).exception("The run failed.")
                error = f"The run failed: {fault!r}"
            if not job.replaced:
                if error:
                    self.answer = self.price = None
                self.error, self.job = error, None
                self._announce()

    def _with_own_names(self) -> Callable[[str], str]:
        names = {str(file.path): file.name for file in self.files.values()} | {str(self.folder / PINS_FILE): PINS_FILE}

        def reword(text: str) -> str:
            for path, name in names.items():
                text = text.replace(path, name)
            return text

        return reword

    async def _step(self, job: Job, stage: str, work: Callable[[], _Value]) -> _Value:
        job.check_wanted()
        job.stage = stage
        running = asyncio.ensure_future(in_background(work))
        while not (await asyncio.wait([running], timeout=_TICK_SECONDS))[0]:
            self._announce()
        return running.result()

    async def _read(self, job: Job) -> NodeTable:
        """Reading cannot be cut short, so what was read is kept even for a job that has been replaced."""
        file, options = self.files["network"], reading_options(self.form)
        if self.data is None or (self.data.file, self.data.options) != (file, options):
            data = await self._step(job, "Reading", lambda: Data(file, options))
            if (file, options) == (self.files["network"], reading_options(self.form)):
                self._take(data)
        job.check_wanted()
        assert self.data is not None
        if self.data.error:
            raise InputError(self.data.error)
        costs_count = self.form["question"] == "target" or bool(
            "budget" not in unused(self.form) and self.form["budget"]
        )
        key = (self.data, self.files.get("nodes"), node_texts(self.form), costs_count)
        if self.table is None or self.table.key != key:
            table = await self._step(job, "Reading", lambda: NodeTable(*key))
            job.check_wanted()
            self.table = table
        if self.table.error:
            raise InputError(self.table.error)
        return self.table

    def _take(self, data: Data) -> None:
        self.data, self.table, self.answer, self.picture, self.price = data, None, None, None, None
        for option, names in self.offers.items():
            names += [name for name in dict.fromkeys(data.offers(option)) if name not in names]
        if not self._prob_is_chosen:
            self.form["prob"] = data.first_prob
            self.form["chance"] = "0.5" if data.first_prob == "constant" else CONTROLS["chance"].default

    async def _answer(self, job: Job, table: NodeTable) -> None:
        ask = Ask.of(self.form, table, self.marks)
        job.bounded = "" if "fair" in ask.options else _BOUNDED.get(ask.question, "")
        answer = await self._step(job, "Solving", lambda: answer_of(ask, ask.run(self.folder, job.record)))
        job.check_wanted()
        self.answer, self.trace, self.price, self.error = answer, job.trace if job.bounded else [], None, ""
        was_stopped, job.stopping = job.stopping, False
        earlier = self.picture
        picture = await self._step(job, "Drawing", lambda: picture_of(answer, earlier, job.heed))
        self.picture = picture if table.data is self.data else None
        if was_stopped:
            return
        if not ask.is_constrained:
            self._free = answer
            return
        self._announce()
        price = await self._step(job, "Pricing your pins and bans", lambda: self._price(answer, job))
        job.check_wanted()
        self.price = price

    def _price(self, answer: Answer, job: Job) -> Price:
        free, ask = self._free, answer.ask.unconstrained()
        if free is None or free.ask != ask:
            free = answer_of(ask, ask.run(self.folder, job.heed))
            job.heed(0, 0, 0)  # A run that was cut short is no measure.
            self._free = free
        return price_of(answer, free, job.heed)
