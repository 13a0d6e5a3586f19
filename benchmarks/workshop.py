"""Thirty users edit for two minutes while two more search for sites, and a worker is killed.

Each user sends what the page sends for a field programme: the plan at every edit, then the open tab
and the programme, then its doubts and its range, each with what is already solved. Two in three are
on the Plan tab, the rest on Duration. As on the page, a broken answer is retried, and a user has
one request at a time for each result. The page cancels an outdated one. So it is here for the
doubts and the range; a tab or a programme runs on, and the new one is left out and counted.
"""

import http.client
import json
import math
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil

import sitcore
from sitcore.scenario.programme import STARTING
from tests.hosting.answers import daily_total
from tests.networks import paper, unequal_grid
from tests.servers import GUNICORN, call_back, fetch, serving

from .measure import report, timed

USERS, EDITS, PAUSE = 30, 40, 3
JOBS = ("sites", "outlook")
RETRY_SECONDS = (0.15, 0.7, 2)


def edited(user, edit):
    forbidden = " ".join(str(1 + (user + edit * step) % 7) for step in (1, 3))
    return paper("hub7", forbidden=forbidden, density_death_rate=0.001 / (1 + user + edit / EDITS))


class Workshop:
    def __init__(self, url):
        self.url, self.start = url, time.monotonic() + 1
        self.errors, self.retries, self.behind, self.in_time = [], [], [], []

    def job(self, task, request, until):
        """The last line, or a mark that the user has moved on."""
        with fetch(f"{self.url}tasks/{task}", request) as response:
            line = b"{}"
            for line in response:  # noqa: B007
                if time.monotonic() > until:
                    return {"result": None}
            return json.loads(line)

    def ask(self, task, request, until=math.inf):
        for pause in (*RETRY_SECONDS, None):
            try:
                last = {"later": True} if task in JOBS else call_back(self.url, task, **request)
                if "later" in last:
                    last = self.job(task, request, until)
            except (OSError, http.client.HTTPException, IndexError, ValueError):
                last = {}
            if "result" in last:
                return last["result"]
            if "error" in last or pause is None:
                self.errors.append(last.get("error", "no answer"))
                return None
            self.retries.append(task)
            time.sleep(pause)
        return None

    def remark(self, task, request, until):
        if self.ask(task, request, until) and time.monotonic() < until:
            self.in_time.append(task)

    def programme(self, request, until, tab):
        answer = self.ask("programme", request)
        if answer and time.monotonic() < until:
            request = request | {"solved": request["solved"] | answer["solved"]}
            for task in ("doubts", "outlook"):
                tab.submit(self.remark, task, request, until)

    def edit(self, user):
        """For each edit, the seconds from when it was due to its plan, and the plan's total."""
        found, asked = [], {}
        with ThreadPoolExecutor(6) as tab:
            for edit in range(EDITS):
                request = {"scenario": edited(user, edit).to_json() | {"programme": STARTING}}
                due = self.start + PAUSE * (edit + user / USERS)
                time.sleep(max(due - time.monotonic(), 0))
                answer = self.ask("plan", request)
                found.append((time.monotonic() - due, answer and daily_total(answer)))
                request["solved"] = answer["solved"] if answer else {}
                for task in ("savings" if user % 3 else "duration", "programme"):
                    if task in asked and not asked[task].done():
                        self.behind.append(task)
                    elif task == "programme":
                        asked[task] = tab.submit(self.programme, request, due + PAUSE, tab)
                    else:
                        asked[task] = tab.submit(self.ask, task, request)
            asked["programme"].result()
        return found

    def search(self, seed):
        request = {
            "scenario": unequal_grid(8, 10, seed=seed).to_json(),
            "sites": {"sites": 8, "time_limit": 30},
        }
        while time.monotonic() < self.start + PAUSE * EDITS:
            self.ask("sites", request)


def main():
    with serving(GUNICORN) as server, ThreadPoolExecutor(USERS + 2) as room:
        time.sleep(3)
        workshop = Workshop(server.url)
        searches = [room.submit(workshop.search, seed) for seed in (1, 2)]
        editors = [room.submit(workshop.edit, user) for user in range(USERS)]
        time.sleep(PAUSE * EDITS / 2)
        psutil.Process(server.pid).children()[0].kill()
        answers = [editor.result() for editor in editors]
        for search in searches:
            search.result()
    seconds = [wait for own in answers for wait, _ in own]
    alone, expected = timed(
        lambda: [
            sitcore.solve(edited(u, e)).daily_total for u in range(USERS) for e in range(EDITS)
        ]
    )
    right = expected == [total for own in answers for _, total in own] and not workshop.errors
    median, slow = np.percentile(seconds, [50, 95])
    figures = (
        f"{len(seconds):,} plans, median {1000 * median:.0f} ms, 95% within {1000 * slow:.0f} ms, "
        f"library alone {1000 * alone / len(seconds):.0f} ms; {len(workshop.errors)} errors, "
        f"{len(workshop.retries)} requests retried"
    )
    check = "no error, and every answer right for its user"
    report("Workshop", figures, "95% within 1 s", slow <= 1, check, right)
    late = workshop.behind.count("programme") / len(seconds)
    doubts, ranges = (workshop.in_time.count(task) / len(seconds) for task in ("doubts", "outlook"))
    figures = f"{late:.1%} not ready by the next edit; {doubts:.0%} had their doubts by then, "
    figures += f"and {ranges:.0%} their range"
    report("Its programmes", figures, "under 10%", late < 0.1, "no error", not workshop.errors)
